"""Make analyses of a line of words with a line of morphs and one of glosses under it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, pairwise

from lexicon.analysis import AFFIX_SIGN, BOUNDARIES, COPY_SIGN, UNKNOWN, Kind, is_zero, unescape
from lexicon.analysis.belonging import likeness
from lexicon.analysis.typed import with_plain_signs
from lexicon.formats.interlinear.changes import kept_places
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.interlinear.tokens import is_word, letters_of
from lexicon.formats.morphs import ListedMorph, join, root_of
from lexicon.formats.sources import FileSource
from lexicon.messages import gettext as _
from lexicon.writing_guesses import guess_from_forms, guess_from_text
from lexicon.writing_systems import WritingSystem, is_symbol

Glossed = tuple[str, str]  # a token of the morph line, with its gloss
_BOUNDARY = re.compile(rf"(?<!\\)([{BOUNDARIES}])")
_INFIX = re.compile(r"(?<!\\)<([^<>]+)>")
_PLAIN = WritingSystem()


def guess_from_morphs(lines: Iterable[str]) -> WritingSystem:
    """A capital in the morph line may be an archiphoneme (`-lAr`), so it says nothing of the spelling."""
    return replace(guess_from_forms(lines), case_matters=False)


def guess_from_lines(words: Sequence[str], morphs: Iterable[str]) -> WritingSystem:
    """A sign that is a letter in the lines of morphs counts only if the lines of words have it too."""
    spelled = set("".join(words))
    letters = "".join(filter(spelled.__contains__, guess_from_morphs(morphs).letters))
    return guess_from_text(words).widened(WritingSystem(letters=letters))


def glossed_words(
    tokens: Sequence[str], morphs: Sequence[Glossed], line: int, source: FileSource, columns: Sequence[int] = ()
) -> list[TokenRecord]:
    """The words among the tokens."""
    groups, lines_up = words_over(tokens, morphs, source.writing_system, columns)
    if not lines_up:
        source.warn_at(line, unmatched_morphs_warning())
    pairs = zip(tokens, groups, strict=True) if morphs else ()
    words = (word_over(token, tuple(morphs[at] for at in group), source.writing_system) for token, group in pairs)
    return [word for word in words if word]


def unmatched_morphs_warning() -> str:
    return _("The morphs do not line up with the words, so only those that spell a word are read.")


def words_over(
    tokens: Sequence[str], morphs: Sequence[Glossed], system: WritingSystem, columns: Sequence[int] = ()
) -> tuple[list[list[int]], bool]:
    """The places of the morphs under each token, and whether the two lines line up.

    `columns` has the number of morphs that stand under each token, if the lines are padded. Of the ways to pair
    words and morphs, the one that spells the words best is taken.
    """
    best, best_fit = None, -1.0
    for groups in _pairings(tokens, morphs, columns) if morphs else [{}]:
        found = (_read(tokens[at], tuple(morphs[each] for each in group), system) for at, group in groups.items())
        fits = [word[1] for word in found if word]
        if sum(fits) > best_fit:
            best, best_fit = groups, sum(fits)
        if sum(fits) == len(fits):
            break
    groups = _paired_by_spelling(tokens, morphs) if best is None else best
    return [groups.get(at, []) for at in range(len(tokens))], best is not None


def word_over(token: str, glossed: tuple[Glossed, ...], system: WritingSystem) -> TokenRecord | None:
    """Nothing for punctuation."""
    found = _read(token, glossed, system)
    return found and found[0]


def grouped(morphs: Iterable[Glossed]) -> list[list[Glossed]]:
    """A sign ties a morph to its neighbour."""
    groups: list[list[Glossed]] = []
    for morph in morphs:
        if groups and (morph[0][0] in BOUNDARIES or groups[-1][-1][0][-1] in BOUNDARIES):
            groups[-1].append(morph)
        else:
            groups.append([morph])
    return groups


@lru_cache(maxsize=10_000)
def analysed(word: str, glossed: tuple[Glossed, ...], system: WritingSystem = _PLAIN) -> tuple[str, str, str]:
    """The analysis, its gloss line and its root."""
    # Toolbox stars what it could not parse.
    if any(_is_unparsed(morph, word) for morph, _gloss in glossed):
        return "", "", ""
    cells = [(_bare_morph(morph, word, system), gloss) for morph, gloss in glossed]
    pieces = [piece for cell in cells for piece in _pieces(*cell)]
    if not pieces:
        return "", "", ""
    analysis, morph_gloss = join(word, pieces)
    if any(piece.before == piece.after == AFFIX_SIGN for piece in pieces):
        inside = [
            replace(each, kind=Kind.INFIX) if each.before == each.after == AFFIX_SIGN else each for each in pieces
        ]
        if likeness(word, (infixed := join(word, inside))[0]) > likeness(word, analysis):
            analysis, morph_gloss = infixed
    if any(_is_loose(*cell) for cell in cells):
        morph_gloss = _whole_line(cells)
    return analysis, morph_gloss, root_of(pieces)


def _is_loose(token: str, gloss: str) -> bool:
    """Whether the gloss cannot be dealt over the token's morphs, as "mountain" under `kele-do`."""
    whole = ListedMorph.listed(token, gloss)
    if not is_word(gloss) or not _pieces(token, gloss):
        return False
    infixes = len(_INFIX.findall(whole.form))
    return not any(_cut(whole.form, whole.gloss)[1]) or (infixes > 0 and infixes != len(_INFIX.findall(gloss)))


def _whole_line(cells: Sequence[Glossed]) -> str:
    """The glosses as the file has them, parted by the signs between their tokens."""
    pieces = [ListedMorph.listed(*cell) for cell in cells]
    signs = ["", *(left.after or right.before or AFFIX_SIGN for left, right in pairwise(pieces))]
    return "".join(sign + (piece.gloss or UNKNOWN) for sign, piece in zip(signs, pieces, strict=True))


def _pairings(
    tokens: Sequence[str], morphs: Sequence[Glossed], columns: Sequence[int]
) -> Iterator[dict[int, list[int]]]:
    """By the place of a token, those of its morphs."""
    if columns:
        remaining = iter(range(len(morphs)))
        yield {at: list(islice(remaining, count)) for at, count in enumerate(columns)}
    if len(groups := _grouped_places(morphs, range(len(morphs)))) == len(tokens):
        yield dict(enumerate(groups))
    # Punctuation may be a token of its own in either line.
    words = [at for at, token in enumerate(tokens) if is_word(token)]
    if len(groups) == len(words) < len(tokens):
        yield dict(zip(words, groups, strict=True))
    spoken = [at for at, (morph, _gloss) in enumerate(morphs) if _is_spoken(morph)]
    if len(spoken) < len(morphs) and len(groups := _grouped_places(morphs, spoken)) == len(words):
        yield dict(zip(words, groups, strict=True))


def _grouped_places(morphs: Sequence[Glossed], places: Sequence[int]) -> list[list[int]]:
    remaining = iter(places)
    return [list(islice(remaining, len(group))) for group in grouped(morphs[at] for at in places)]


def _paired_by_spelling(tokens: Sequence[str], morphs: Sequence[Glossed]) -> dict[int, list[int]]:
    """A clitic that one line writes apart costs only its own word the analysis."""
    groups = _grouped_places(morphs, range(len(morphs)))
    spelled = [letters_of("".join(morphs[at][0] for at in group)) for group in groups]
    return {new: groups[old] for new, old in kept_places(spelled, [letters_of(token) for token in tokens]).items()}


@lru_cache(maxsize=20_000)
def _read(token: str, glossed: tuple[Glossed, ...], system: WritingSystem) -> tuple[TokenRecord, float] | None:
    """The word, and how well its analysis spells it; nothing for punctuation."""
    if not is_word(token) or not (word := system.bare(token)):
        return None
    morphs = "".join(morph for morph, _gloss in glossed)
    # A sign may be a letter in one word and punctuation after another, and the morph line tells which.
    while morphs and word[-1] in system.letters and word[-1] not in morphs and word != _PLAIN.bare(word):
        word = word[:-1]
    analysis, morph_gloss, root = analysed(word, glossed, system)
    fit = likeness(word, analysis) if analysis else 0
    return TokenRecord(word, analysis=analysis, morph_gloss=morph_gloss, root=root), fit


def _is_spoken(token: str) -> bool:
    """Not punctuation: a word, the stars of one that is not parsed, or an affix such as `-∅`, or `-:` for length."""
    is_affix = token.strip(BOUNDARIES) != token and bool(token.strip(BOUNDARIES + ".,"))
    return is_word(token) or token == "***" or is_affix


def _is_unparsed(morph: str, word: str) -> bool:
    is_starred = morph.startswith("*") and not is_zero(morph.strip(BOUNDARIES)) and not word.startswith("*")
    return is_starred or "???" in morph or "***" in morph


def _bare_morph(morph: str, word: str, system: WritingSystem) -> str:
    """A sign at its edge stays if the word has it."""
    morph = with_plain_signs(morph, word) if is_word(morph) else morph
    spelled = "".join(each for each in word if is_symbol(each) and each in system.letters + "".join(system.digraphs))
    return WritingSystem(letters=spelled).bare(morph)


def _cut(form: str, gloss: str) -> tuple[list[str], list[str]]:
    """Morphs and their glosses, with the signs at the odd places."""
    forms = _BOUNDARY.split(form)
    if len(forms) == 1:
        return forms, [gloss]
    for line in (gloss, with_plain_signs(gloss)):
        if len(glosses := _BOUNDARY.split(line)) == len(forms):
            return forms, glosses
    # Some leave a copy unglossed: iš~uti-n over eat-CVB.
    if COPY_SIGN not in gloss and len(glosses) == len(forms) - 2 * forms.count(COPY_SIGN):
        for index in [at for at, sign in enumerate(forms) if sign == COPY_SIGN]:
            glosses[index - 1 : index - 1] = ["", COPY_SIGN]
        return forms, glosses
    return forms, [""] * len(forms)


def _pieces(token: str, gloss: str) -> list[ListedMorph]:
    """An unpadded line has whole words for tokens: `en=te`, `s<um>ulat`. A backslash keeps a sign in its morph."""
    whole = ListedMorph.listed(token, "" if gloss.startswith("***") else gloss)
    if not whole.form.strip(BOUNDARIES):
        return []
    forms, glosses = _cut(whole.form, whole.gloss)
    is_root = len(forms) == 1 and not whole.before and not whole.after
    pieces = []
    for index in range(0, len(forms), 2):
        infixes, inner = _INFIX.findall(forms[index]), _INFIX.findall(glosses[index])
        pieces += [ListedMorph(form, "".join(inner[at : at + 1]), kind=Kind.INFIX) for at, form in enumerate(infixes)]
        form, meaning = (_INFIX.sub("", part) if infixes else part for part in (forms[index], glosses[index]))
        before, after = forms[index - 1] if index else whole.before, whole.after if index == len(forms) - 1 else ""
        pieces.append(ListedMorph(unescape(form), unescape(meaning), before, after, Kind.ROOT if is_root else None))
    return pieces


def glossed_morphs(morphs: Sequence[str], glosses: Sequence[str], line: int, source: FileSource) -> list[Glossed]:
    """Each token of a line of morphs with its gloss. Punctuation need not have one."""
    if len(glosses) == len(morphs):
        return [(morph, gloss) for morph, gloss in zip(morphs, glosses, strict=True) if morph]
    if len(glosses) == sum(map(is_word, morphs)):
        remaining = iter(glosses)
        return [(morph, next(remaining) if is_word(morph) else "") for morph in morphs if morph]
    if morphs and glosses:
        source.warn_at(line, _("The glosses do not line up with the morphs, and are left out."))
    return [(morph, "") for morph in morphs if morph]


def spelled_by(morphs: Iterable[Glossed]) -> list[str]:
    """The words, for a sentence that has only its line of morphs: `s<um>ulat-∅,` gives *sumulat,*."""
    words = []
    for group in grouped(morphs):
        token = "".join(morph for morph, _gloss in group)
        forms = _BOUNDARY.split(_INFIX.sub(r"\1", with_plain_signs(token) if is_word(token) else token))[::2]
        words.append(unescape("".join(form for form in forms if not is_zero(form))) or token)
    return words

"""Guess a writing system from what is written in it."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Set
from dataclasses import replace

import regex

from lexicon.analysis import AFFIX_SIGN, EDGE_SIGNS, SIGNS, ZERO, is_zero
from lexicon.writing_systems import MAX_SYMBOLS, USUAL_LETTERS, WritingSystem, is_symbol

_SIGN_RUN = regex.compile(rf"([^{USUAL_LETTERS}])\1*")
_TOKEN = regex.compile(r"[\S\u202f]+")
_LETTER = regex.compile(r"[\p{L}\p{M}]")
# These have no spaces, so all their punctuation stands between letters.
_IDEOGRAPH = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Yi}]")
_NOT_SPEECH = regex.compile(r"://|www\.|\w@\w+\.\w|&#?\w+;|[<>{}\\]|\[\w+\^\d\]")
# What Unicode's word-break rules (UAX 29) keep in a word: tone letters, the geresh, Mongolian's separators.
_KEPT_BY_UNICODE = regex.compile(r"[\p{WB=ALetter}\p{WB=Hebrew_Letter}\u180e\u202f]")
_MAY_BE_A_LETTER = regex.compile(
    r"[[\p{S}\p{WB=MidLetter}\p{Co}\p{Pc}!?#%&*@_/־‖†‡]--[\p{Extended_Pictographic}\ufe30-\ufe6f\uff00-\uffef\ufffd]]",
    regex.V1,
)
# Between letters these part alternatives, and before a word they stress or star it.
_ONLY_BEFORE, _ONLY_BETWEEN = "/", "*_`&"
_NOT_AFTER = "!?#/"  # after a word these end a sentence, or mark a break
# The palochka of Caucasian languages has no small form in practice, and is typed as any capital I.
_INNER_CAPITAL = regex.compile(r"(?<=\p{Ll}\p{M}*)(?!(?<=\p{Cyrillic})[IІӀ])\p{Lu}")
_UNSPACED = regex.compile(
    r"[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}\p{Javanese}\p{Balinese}\p{Tai_Tham}\p{New_Tai_Lue}]{12,}"
    r"|\p{Tibetan}+་\p{Tibetan}+་\p{Tibetan}+|[\p{Han}\p{Hiragana}\p{Katakana}\p{Yi}]{6,}"
)
# Shares: of a sign's uses that are in a word, and of all words that have it or an inner capital.
_IN_WORDS, _OF_WORDS, _WITH_CAPITALS = 0.2, 0.001, 0.02
_FEW_WORDS = 150


def guess_from_text(lines: Iterable[str]) -> WritingSystem:
    """From running text, where a sign after a word proves nothing: `ba:lih` makes the colon a letter, `so:` not."""
    tokens = {token for line in lines for token in _TOKEN.findall(line)}
    return _guess(tokens, ends_count=False)


def guess_from_forms(forms: Iterable[str]) -> WritingSystem:
    """From headwords or a line of morphs. They seldom have punctuation, so `-le:` makes the colon a letter."""
    tokens = {token for form in forms for token in _TOKEN.findall(form) if not is_zero(token.strip(EDGE_SIGNS))}
    punctuated = sum(token[-1] in ".," and len(token) > 1 for token in tokens)
    return _guess(tokens, ends_count=punctuated <= len(tokens) / 100)


def unspaced_script(lines: Iterable[str]) -> str:
    """The name of a script in which many of the lines run on without spaces, if there is one."""
    runs = [_UNSPACED.search(line) for line in lines]
    names = [unicodedata.name(run[0][0], "").partition(" ")[0] for run in runs if run]
    if len(names) * 5 <= len(runs):
        return ""
    name = Counter(names).most_common(1)[0][0]
    return {"CJK": "Han"}.get(name, name.title())


def inner_capitals(word: str) -> list[str]:
    """The capitals that follow a small letter, as in *kaS*."""
    return [] if word.islower() else _INNER_CAPITAL.findall(word)


def _guess(tokens: Set[str], ends_count: bool) -> WritingSystem:
    used: Counter[str] = Counter()
    in_words: Counter[str] = Counter()
    for token in tokens:
        if token.isalpha() or _NOT_SPEECH.search(token):
            continue
        for run in _SIGN_RUN.finditer(token):
            if _LETTER.search(token) or AFFIX_SIGN in token:
                used[run[1]] += 1
                if _is_in_word(run[1], token[: run.start()], token[run.end() :], ends_count):
                    in_words[run[1]] += 1
    letters = [
        sign
        for sign in sorted(used)
        if _KEPT_BY_UNICODE.match(sign) or in_words[sign] >= max(_more_than_slips(len(tokens)), _IN_WORDS * used[sign])
    ]
    system = WritingSystem(letters="".join(filter(is_symbol, letters))[:MAX_SYMBOLS])
    words = {word for token in tokens for word in ([token] if token.isalpha() else system.words(token))}
    return replace(system, case_matters=_case_matters(words))


def _more_than_slips(words: int) -> float:
    """How many of so many words must show a thing."""
    return 1 if words <= _FEW_WORDS else max(2, _OF_WORDS * words)


def _is_in_word(sign: str, before: str, after: str, ends_count: bool) -> bool:
    follows, precedes = bool(_LETTER.match(before[-1:])), bool(_LETTER.match(after))
    if sign in SIGNS + ZERO or not _MAY_BE_A_LETTER.match(sign) or _IDEOGRAPH.search(before[-1:] + after[:1]):
        return False
    if follows and precedes:
        # `said:Come` only lacks its space.
        return sign not in _ONLY_BEFORE and not (sign in ":!?" and after[0].isupper() and not before.isupper())
    if sign in _ONLY_BETWEEN:
        return False
    if follows and sign == ":" and after[:1] in tuple(".,;!?"):
        return True  # No writer puts a colon before a full stop.
    if precedes:
        return sign not in _ONLY_BEFORE or sign not in after
    return ends_count and bool(before) and sign not in _NOT_AFTER and not before[-1].isdigit()


def _case_matters(words: Set[str]) -> bool:
    """Names have inner capitals too (*McKay*, *isiZulu*), but of any letter, and seldom beside a twin or at the end."""
    mixed = [word for word in words if inner_capitals(word)]
    telling = [word for word in mixed if word[0].islower() and (word.lower() in words or word[-1].isupper())]
    if len(telling) >= _more_than_slips(len(words)):
        return True
    capitals = Counter(capital for word in mixed for capital in inner_capitals(word))
    are_few = sum(count for _capital, count in capitals.most_common(6)) >= 0.9 * capitals.total()
    return are_few and sum(word[0].islower() for word in mixed) >= max(5, _WITH_CAPITALS * len(words))

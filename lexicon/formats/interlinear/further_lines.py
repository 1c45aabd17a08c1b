"""The further lines of a text: notes, literal translations, parts of speech, glosses in a second language.

A line's name is its kind. Where a file has several of a kind, a colon and their marker, tier or language follow:
`note`, `note:nq`, `gloss:es`, `other:graid`. A line that a record lacks stays in its file as it is, and one whose
value is empty was emptied here.
"""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache

from lexicon.analysis import GlossedWord, NotationError
from lexicon.formats.interlinear.changes import same_morphs
from lexicon.formats.interlinear.records import MorphRecord, TokenRecord
from lexicon.formats.interlinear.roles import UNREAD
from lexicon.messages import gettext as _

GLOSS, POS, NOTE, LITERAL, FLAG, OTHER = "gloss", "pos", "note", "literal", "flag", "other"
# The kind of line that a tier or marker with this role holds.
_KINDS = {"other_gloss": GLOSS, "morph_pos": POS, "literal": LITERAL, "note": NOTE}


def kind_of(line: str) -> str:
    return line.partition(":")[0]


def label_of(line: str) -> str:
    """The marker, tier or language that tells it from others of its kind."""
    return line.partition(":")[2]


def line_for(role: str, label: str, taken: Container[str]) -> str:
    """The name of the line on the tier or marker `label`, which has this role, or none."""
    kind = _KINDS.get(role, OTHER)
    return f"{kind}:{label}" if kind in (GLOSS, OTHER) or kind in taken else kind


def is_further(role: str) -> bool:
    return role in ("", UNREAD, *_KINDS)


def role_for(line: str) -> str:
    """That of a new tier or marker which holds this line; nothing for one of no known kind."""
    return next((role for role, kind in _KINDS.items() if kind == kind_of(line)), "")


def title_of(line: str) -> str:
    titles = {
        GLOSS: _("Gloss"), POS: _("Part of speech"), NOTE: _("Note"), LITERAL: _("Literal translation"),
        FLAG: _("Flag"),
    }  # fmt: skip
    title, label = titles.get(kind_of(line), ""), label_of(line)
    return f"{title} ({label})" if title and label else title or label


def word_lines(token: TokenRecord) -> dict[str, str]:
    """With its gloss and its part of speech."""
    return {line: value for line, value in ((GLOSS, token.gloss), (POS, token.pos)) if value} | dict(token.lines)


def glossed_word(token: TokenRecord) -> GlossedWord | None:
    return _read(token.analysis, token.root, token.morph_gloss) if token.analysis else None


@lru_cache(maxsize=20_000)
def _read(analysis: str, root: str, morph_gloss: str) -> GlossedWord | None:
    try:
        return GlossedWord.read(analysis, root, morph_gloss)
    except NotationError:
        return None


def morphs_of(token: TokenRecord) -> list[MorphRecord]:
    """The morphs of its present analysis. Each has the lines that it had when the word was last cut otherwise."""
    word = glossed_word(token)
    morphs = [MorphRecord(morph.form, morph.gloss) for morph in word.morphs] if word else []
    for new, old in same_morphs(token.morphs, morphs).items():
        morphs[new] = replace(morphs[new], lines=token.morphs[old].lines)
    return morphs


def cut_away(earlier: TokenRecord, token: TokenRecord) -> list[MorphRecord]:
    """The earlier morphs that have further lines, and no place in the token's analysis."""
    kept = same_morphs(earlier.morphs, morphs_of(token)).values()
    return [morph for at, morph in enumerate(earlier.morphs) if at not in kept and any(morph.lines.values())]


def listed_values(lines: Iterable[Mapping[str, str]]) -> str:
    """For a message: `Part of speech “v”, graid “v:pred”`."""
    return ", ".join(
        f"{title_of(line)} “{value}”" for each in lines for line, value in each.items() if value and line != FLAG
    )

"""The labels in a word's glosses: `go-PST.3SG` has `go` and `PST.3SG`, and the second is made of `PST` and `3SG`."""

import re

from lexicon.analysis.signs import EDGE_SIGNS

UNKNOWN = "?"
_BETWEEN_MORPHS = re.escape(EDGE_SIGNS) + r"\s"
# The Leipzig rules part the labels of one morph with the first four, and bracket some, as in boy[NOM.SG] and tree(G4).
# A slash stands between alternatives.
_BETWEEN_LABELS = _BETWEEN_MORPHS + r".:;\\/()\[\]"
_MORPH_GLOSS = re.compile(f"[^{_BETWEEN_MORPHS}]+")
_LABEL = re.compile(f"[^{_BETWEEN_LABELS}]+")
_PERSON = re.compile(r"[1-4](?![0-9])")
_SMALL_CAPITAL = re.compile("[ᴀ-ᴢʙɢʜɪʟɴʀʏꜰꜱ]")
_STYLED = re.compile(r"\|\w+\{([^}]*)\}")


def glosses_in(morph_gloss: str) -> list[str]:
    """Each morph's gloss, and then each label in those."""
    return list(dict.fromkeys([*_MORPH_GLOSS.findall(morph_gloss), *_LABEL.findall(morph_gloss)]))


def is_complete(morph_gloss: str) -> bool:
    return bool(morph_gloss) and UNKNOWN not in _MORPH_GLOSS.findall(morph_gloss)


def is_one_gloss(text: str) -> bool:
    return bool(_MORPH_GLOSS.fullmatch(text)) and "\\" not in text


def is_lexical(gloss: str) -> bool:
    """Whether it gives a meaning, as `go.PST` does. Grammatical labels are in capitals, or start with a person: 3sg."""
    if _PERSON.match(gloss):
        return False
    labels = _LABEL.findall(_SMALL_CAPITAL.sub("X", gloss))
    return any(not label.isupper() and any(map(str.isalpha, label)) for label in labels)


def grammatical_labels(gloss: str) -> list[str]:
    """`go.PST.3sg` has `PST` and `3sg`."""
    return [label for label in _LABEL.findall(gloss) if any(map(str.isalnum, label)) and not is_lexical(label)]


def has_label(morph_gloss: str, label: str) -> bool:
    """`3.SG` is in `3.SG.M` and `PFV` in `PFV/PST`, but `PL` is not in `1PL` or `PLUP`."""
    return bool(re.search(label_pattern(label), morph_gloss))


def renamed(morph_gloss: str, old: str, new: str) -> str:
    """With `new` wherever it has the label `old`."""
    return re.sub(label_pattern(old), lambda _found: new, morph_gloss)


def without_style_codes(text: str) -> str:
    """Toolbox marks a style inside a field: `|fl{see} |fv{keba}` reads "see keba". What is stored keeps the codes."""
    return _STYLED.sub(r"\1", text)


def label_pattern(label: str) -> str:
    """A regular expression for `has_label`, which the databases can run too."""
    return f"(?<![^{_BETWEEN_LABELS}]){re.escape(label)}(?![^{_BETWEEN_LABELS}])"

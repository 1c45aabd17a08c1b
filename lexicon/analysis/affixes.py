"""What a dictionary's entry says of an affix or a clitic."""

import re
from dataclasses import dataclass
from functools import lru_cache

from lexicon.analysis.signs import AFFIX_SIGN, CLITIC_SIGN, affix_letters, circumfix_parts, is_zero
from lexicon.spelling import fold, normal

_NAMES = {
    "prefix": "prefix pref pfx prf pre prefijo prefixo préfixe prefiks awalan 前綴 前缀",
    "suffix": "suffix suff suf sfx sufijo sufixo suffixe sufiks akhiran 後綴 后缀",
    "infix": "infix ifx infijo infixo infixe infiks sisipan 中綴 中缀",
    "circumfix": "circumfix circ cfx confix circunfijo circunfixo circonfixe konfiks 環綴 环缀",
    "proclitic": "proclitic procl proclítico proclitique",
    "clitic": "clitic clit clítico clitique enclitic encl enclítico enclitique",
}
_TYPE_NAMED = {name: affix_type for affix_type, names in _NAMES.items() for name in names.split()}
# These are also the abbreviations of other things, such as a perfect, and count only beside a hyphen.
_DOUBTFUL_NAMES = ("prf", "pre", "circ")
_CIRCUMFIX = re.compile(r"[^\s.…-]+(?:-\s+-|-?\s*(?:\.\.\.|…)\s*-?)[^\s.…-]+")
_SEPARATOR = re.compile("[;,/]")
_LEXICAL = re.compile(r"(n|noun|v[a-z]?|verb|adj|adjective|adv|adverb|num|numeral|root|stem)\b")
_FUNCTIONAL = re.compile(r"(gram|aff?[ix]|marker|part|deriv|infl|tam\b|tense|asp|case|poss|pro\b|pron|dem|res\b)")
_ABBREVIATED = re.compile(r"[A-Z]{2}|\b[1-4](?![0-9])")
_GRAMMATICAL = re.compile(
    r"\b(?:marker|plural|past|future|\w+(?:ative|ssive|itive|utive|ctive|exive|i[sz]er))\b", re.IGNORECASE
)
_MAX_UNGLOSSED_LENGTH = 3
_COPY_PATTERN = re.compile(r"\[(?:\.\.\.|…|\w+\^\d)\]")
# A word processor makes these of a hyphen.
_DASHES = str.maketrans("‐‑‒–—−", 6 * AFFIX_SIGN)


@dataclass(frozen=True, slots=True)
class Affix:
    """The entry `-o` with the variant `-oy` is `Affix("suffix", ("o", "oy"))`, and `ne=` is a proclitic.

    A circumfix has its two parts in each form, as a grammar's table of affixes does: `Affix("circumfix", ("ke…an",))`.
    """

    type: str  # prefix, suffix, infix, circumfix, proclitic, or clitic for any other
    forms: tuple[str, ...]  # letters only: the headword's, then its allomorphs'. A zero or a pattern is left out


def affix_of(text: str, *, variant: str = "", pos: str = "", gloss: str = "", stated: str = "") -> Affix | None:
    """The affix that an entry is, by the type that its file states, its part of speech, or its signs.

    Dictionaries also write a hyphen on a bound root (`-adis` "bring"). So a hyphen alone makes an affix only of a form
    that is short or has a grammatical gloss, and that is not said to be a noun, a verb or the like.
    """
    if text.isalpha() and not pos and not stated:
        return None
    text, variant = (normal(each).translate(_DASHES) for each in (text, variant))
    marked, named = marked_type(text), _named_type(pos, AFFIX_SIGN in text)
    affix_type = stated or named or marked
    if not affix_type:
        return None
    if not stated and not named and CLITIC_SIGN not in text and marked != "circumfix" and _is_root(text, pos, gloss):
        return None
    if marked == "circumfix" or (affix_type, marked) == ("clitic", "proclitic"):
        affix_type = marked
    listed = [each.strip() for each in _SEPARATOR.split(f"{text};{variant}")]
    forms = ["…".join(filter(None, circumfix_parts(each))) if affix_type == "circumfix" else each for each in listed]
    letters = (affix_letters(form) for form in forms if affix_type != "circumfix" or form.count("…") == 1)
    spoken = (form for form in letters if form and not is_zero(form) and not is_copy_pattern(form))
    return Affix(affix_type, tuple(dict.fromkeys(spoken)))


def is_bound_root(text: str, pos: str = "", gloss: str = "") -> bool:
    """For an entry that looks like an affix, and that other entries name as their root, as *olun* names `-uli-`.

    Words are also listed under their affix, so it is a root only if nothing that is said of it points to an affix.
    """
    is_grammatical = bool(_ABBREVIATED.search(gloss) or _GRAMMATICAL.search(gloss))
    return not pos and (not gloss or (text.startswith(AFFIX_SIGN) and text.endswith(AFFIX_SIGN) and not is_grammatical))


def is_copy_pattern(form: str) -> bool:
    """FLEx spells a reduplicant as `[C^1][V^1]`, or as `[...]` for the whole stem."""
    return "[" in form and bool(_COPY_PATTERN.search(form))


def marked_type(text: str) -> str:
    if _CIRCUMFIX.fullmatch(text) and not is_copy_pattern(text) and (AFFIX_SIGN in text or " " not in text):
        return "circumfix"
    text = _first(text)
    # Taiwanese writes two hyphens before a word that has lost its tone.
    if " " in text or text.startswith(2 * AFFIX_SIGN) or not affix_letters(text):
        return ""
    first, last = text[0], text[-1]
    if (first, last) in (("<", ">"), (AFFIX_SIGN, AFFIX_SIGN)):
        return "infix"
    if first == last == CLITIC_SIGN:
        return ""  # FLEx's simulfix
    if CLITIC_SIGN in (first, last):
        return "clitic" if first == CLITIC_SIGN else "proclitic"
    return "suffix" if first == AFFIX_SIGN else "prefix" if last == AFFIX_SIGN else ""


@lru_cache(maxsize=1000)
def _named_type(pos: str, has_hyphen: bool) -> str:
    """Only if every sense has it: a word that is also used as a prefix is still a word."""
    found = []
    for sense in fold(pos).split(";"):
        names = [name for name in re.findall(r"\w+", sense) if name not in _DOUBTFUL_NAMES or has_hyphen]
        found.append(next((_TYPE_NAMED[name] for name in names if name in _TYPE_NAMED), ""))
    return found[0] if all(found) else ""


def _is_root(text: str, pos: str, gloss: str) -> bool:
    is_short = len(gloss.split()) < 4
    if text.startswith("<") or _FUNCTIONAL.match(fold(pos)) or (is_short and _ABBREVIATED.search(gloss)):
        return False
    if _LEXICAL.match(fold(pos)):
        return True
    return not (is_short and _GRAMMATICAL.search(gloss)) and len(affix_letters(_first(text))) > _MAX_UNGLOSSED_LENGTH


def _first(forms: str) -> str:
    return _SEPARATOR.split(forms)[0].strip()

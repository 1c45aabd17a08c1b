"""An analysis as people and other programs write it: `aduk–i`, `c‹m›ebu`, `cebu - an`, `m+adis`."""

import re

from lexicon.analysis.notation import Analysis, NotationError
from lexicon.analysis.placeholders import is_placeholder
from lexicon.analysis.signs import AFFIX_SIGN, BOUNDARIES, CLITIC_SIGN, COPY_SIGN
from lexicon.messages import gettext as _
from lexicon.spelling import normal

_LOOKALIKES = {
    AFFIX_SIGN: "‐‑‒–—―−﹘﹣－⁃˗־֊",
    COPY_SIGN: "～〜∼˜⁓",
    CLITIC_SIGN: "＝﹦゠⹀⸗꞊",
    "<": "‹〈⟨＜﹤˂❮«《",
    ">": "›〉⟩＞﹥˃❯»》",
}
_SIGN_OF = {lookalike: sign for sign, lookalikes in _LOOKALIKES.items() for lookalike in lookalikes}
OTHER_BOUNDARIES = "+＋|"
SEVERAL = re.compile("[;,；，、]| / | or ")
_SPACED_SIGN = re.compile(rf" ?([{BOUNDARIES}<>]) ?")
_DOUBLED = re.compile(rf"(?<!\\)([{BOUNDARIES}]) \1")
_PLAIN = re.compile(r"(?:[^\W_]|[-~=<>'])*")


def read_typed(text: str, word: str, root: str = "") -> Analysis:
    """A character of the word or the root is a letter, whatever it looks like: Wixarika has the vowel +."""
    text, spelled = normal(text), normal(f"{word}{root}")
    if is_placeholder(text, word):
        raise NotationError(_("“%(analysis)s” is a note, and no analysis of this word.") % {"analysis": text})
    if not _PLAIN.fullmatch(text):
        _refuse_remarks(text, spelled)
        text = _with_signs(text, spelled)
    return Analysis.parse(text, word, root)


def with_plain_signs(text: str, spelled: str = "") -> str:
    """With the notation's sign for each of its look-alikes that is not in `spelled`."""
    if text.isascii():
        return text
    return "".join(each if each in spelled else _SIGN_OF.get(each, each) for each in text)


def _with_signs(text: str, spelled: str) -> str:
    text = with_plain_signs(text, spelled)
    for sign in OTHER_BOUNDARIES:
        if sign not in spelled:
            text = text.replace(sign, AFFIX_SIGN)
    if " " in spelled:
        return re.sub(rf" ([{BOUNDARIES}]) ", r"\1", text)
    # Toolbox writes `ma- -ka`, and Morfessor `ma ka`.
    return _SPACED_SIGN.sub(r"\1", _DOUBLED.sub(r"\1", text)).replace(" ", AFFIX_SIGN)


def _refuse_remarks(text: str, spelled: str) -> None:
    for found in re.finditer(rf"{SEVERAL.pattern}|\?$|^\?|？|\(\?\)|(?<=\w)\.(?=\w)", text):
        sign = found[0].strip(" ()")
        if (sign if sign != "or" else " ") in spelled:
            continue
        if sign in "?？":
            message = _("“%(analysis)s” has a question mark. Remove it if the analysis is right.")
        elif sign == ".":
            message = _("“%(analysis)s” has a full stop that the word has not. Write a boundary as “-”.")
        else:
            message = _("“%(analysis)s” looks like several analyses. Give each by itself, in a file on its own row.")
        raise NotationError(message % {"analysis": text})

"""Set the grammatical labels of a gloss in small capitals."""

from collections.abc import Callable

import regex

# PST and 3SG are set in small capitals; the pronoun I, and the B of Beshir, are not.
_LABEL = regex.compile(r"(?<!\p{L})(\p{Lu}{2,}|(?<=\d)\p{Lu}|(?<=[-=~.:<])\p{Lu}|[^\P{Lu}I])(?!\p{L})")


def labelled(gloss: str, escaped: Callable[[str], str], start: str, end: str) -> str:
    parts = _LABEL.split(gloss)
    return "".join(f"{start}{escaped(part.lower())}{end}" if at % 2 else escaped(part) for at, part in enumerate(parts))

"""Errors and translatable text for the modules that do not import Django."""

from collections.abc import Callable

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def gettext(message: str) -> str:
    return _translate(message)


def gettext_noop(message: str) -> str:
    """Mark text that is stored in English and translated when it is shown."""
    return message


class UserError(Exception):
    """A mistake that the user can mend. Its message is shown as it is, with no traceback."""

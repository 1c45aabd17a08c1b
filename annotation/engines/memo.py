"""Remember results, within a bound: a model answers for any number of words, and lives as long as its process."""

from collections.abc import Callable
from typing import TypeVar

MAX_REMEMBERED = 50_000
_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Memo(dict[_Key, _Value]):
    """A function's results, each worked out when it is first looked up. A look-up costs far less than a call."""

    def __init__(self, function: Callable[[_Key], _Value]) -> None:
        self._function = function

    def __missing__(self, key: _Key) -> _Value:
        if len(self) > MAX_REMEMBERED:
            self.clear()
        value = self[key] = self._function(key)
        return value

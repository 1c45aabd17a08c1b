"""Keep a long sequence in a temporary file, so that it can be gone through many times in little memory."""

import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields
from typing import IO, Any, TypeVar

from annotation.models.bulk import BATCH, batches

T = TypeVar("T")


class Spooled(Sequence[T]):
    """The items go as JSON to the end of `file`, which must stay open. `restore` makes an item of its JSON again."""

    def __init__(self, items: Iterable[T], file: IO[bytes], restore: Callable[[Any], T]) -> None:
        self._restore = restore
        self._file, self._offsets, self._length = file, list[int](), 0
        self._at_hand: dict[int, list[T]] = {}
        for number, batch in enumerate(batches(items)):
            self._offsets.append(file.seek(0, io.SEEK_END))
            file.write(json.dumps(batch, default=_fields).encode() + b"\n")
            self._length += len(batch)
            self._at_hand = {number: batch}

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        for number in range(len(self._offsets)):
            yield from self._batch(number)

    def __getitem__(self, index: Any) -> Any:
        places = range(self._length)[index]
        if isinstance(places, range):
            return [self[place] for place in places]
        return self._batch(places // BATCH)[places % BATCH]

    def _batch(self, number: int) -> list[T]:
        if number not in self._at_hand:
            self._file.seek(self._offsets[number])
            self._at_hand = {number: [self._restore(each) for each in json.loads(self._file.readline())]}
        return self._at_hand[number]


def _fields(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields(record)}

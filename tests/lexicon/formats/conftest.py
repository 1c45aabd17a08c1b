import io
from itertools import count

import pytest

from lexicon.formats.reading import open_source
from lexicon.formats.records import About, ReadOptions, Record, Refusal
from lexicon.formats.writing import WRITERS


class Loaded:
    def __init__(self, source):
        self.source = source
        found = list(source.records())
        self.records = [each for each in found if isinstance(each, Record)]
        self.refusals = [each for each in found if isinstance(each, Refusal)]

    def values(self, *names):
        rows = [tuple(getattr(record, name) for name in names) for record in self.records]
        return rows if len(names) > 1 else [row[0] for row in rows]


class Pipe(io.RawIOBase):
    """Standard output, which cannot seek."""

    def __init__(self):
        self.content = b""

    def writable(self):
        return True

    def write(self, data):
        self.content += bytes(data)
        return len(data)


@pytest.fixture(scope="session")
def load(tmp_path_factory):
    """Read a path, bytes or text to its end."""
    folder, numbers = tmp_path_factory.mktemp("formats"), count()

    def load(content, name="", **options):
        path = content
        if isinstance(content, str | bytes):
            path = folder / str(next(numbers))
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Loaded(open_source(path, ReadOptions(**options), name))

    return load


@pytest.fixture(scope="session")
def export():
    def export(format, records, **about):
        pipe = Pipe()
        WRITERS[format].write(iter(records), About("Test", **about), pipe)
        return pipe.content

    return export

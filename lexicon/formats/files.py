"""The bytes and lines of a file, whether it is on disk, in a zip or pasted."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Self, TextIO

from lexicon.formats import encoding as encodings
from lexicon.formats.limits import MAX_LINE_LETTERS, check_size
from lexicon.formats.records import FormatError
from lexicon.messages import gettext as _

Progress = Callable[[float], None]
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a table that was copied from a chat or a web page
_UNREADABLE = re.compile("[\x00\udc00-\udcff]")


@dataclass(frozen=True)
class File:
    """Bytes that can be opened again and again, so that nothing stays open between readings."""

    name: str
    size: int
    opener: Callable[[], AbstractContextManager[IO[bytes]]]

    @classmethod
    def on_disk(cls, path: Path, name: str = "") -> Self:
        name = name or path.name
        if not path.exists():
            raise FormatError(_("There is no file %(name)s.") % {"name": path})
        if not path.is_file():
            raise FormatError(_("%(name)s is not an ordinary file.") % {"name": path})
        check_size(name, path.stat().st_size)
        return cls.of_any_size(path, name)

    @classmethod
    def of_any_size(cls, path: Path, name: str) -> Self:
        """For a file that may never be read, such as a recording in a FLEx folder."""
        return cls(name, path.stat().st_size, lambda: path.open("rb"))

    @classmethod
    def in_memory(cls, name: str, content: bytes) -> Self:
        check_size(name, len(content))
        return cls(name, len(content), lambda: io.BytesIO(content))

    @property
    def ending(self) -> str:
        return Path(self.name).suffix.lower()

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as stream:
                yield stream
        except (OSError, zipfile.BadZipFile, zlib.error, EOFError) as error:
            raise self.unreadable(error) from error

    def head(self, size: int = 4096) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def unreadable(self, error: Exception) -> FormatError:
        message = _("%(name)s cannot be read; it may be damaged, cut off or locked (%(cause)s).")
        return FormatError(message % {"name": self.name, "cause": getattr(error, "strerror", None) or error})

    def members(self) -> dict[str, "File"]:
        """The files inside a zip. zipfile never unpacks more than a member's stated size."""
        try:
            with self.open() as stream, zipfile.ZipFile(stream) as archive:
                entries = archive.infolist()
        except ZIP_FAULTS as error:
            raise self.unreadable(error) from error
        return {
            entry.filename.replace("\\", "/"): File(entry.filename, entry.file_size, partial(self._member, entry))
            for entry in entries
            if entry.file_size and not entry.filename.startswith("__MACOSX/")
        }

    @contextmanager
    def _member(self, entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
        check_size(entry.filename, entry.file_size)
        with self.open() as stream, ExitStack() as stack:
            try:
                # Other methods unpack with no bound on memory.
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError(_("the zip uses an unusual compression"))
                member = stack.enter_context(stack.enter_context(zipfile.ZipFile(stream)).open(entry))
            except ZIP_FAULTS as error:
                raise self.unreadable(error) from error
            yield member


@dataclass(frozen=True)
class DecodedFile:
    """A file that is read as lines of text."""

    file: File
    encoding: str
    is_guess: bool = False

    @classmethod
    def of(cls, file: File, encoding: str = "") -> Self:
        """A byte-order mark outranks `encoding`, which may have been chosen for another file of the same command."""
        encodings.codec_for(encoding or "utf-8")
        found = encodings.detect(file.head(file.size))
        if found in encodings.UNICODE and found != "utf-8":
            return cls(file, found.removesuffix("-sig"))
        return cls(file, encoding or found, is_guess=not encoding and found != "utf-8")

    @contextmanager
    def _open(self, newline: str | None = None) -> Iterator[TextIO]:
        """Bad bytes come through as surrogates, for `_check` to find with their line."""
        codec = encodings.codec_for(self.encoding)
        with self.file.open() as stream:
            try:
                yield io.TextIOWrapper(stream, "utf-8-sig" if codec == "utf-8" else codec, "surrogateescape", newline)
            except UnicodeError as error:
                raise self.file.unreadable(error) from error

    def lines(self, progress: Progress | None = None) -> Iterator[tuple[int, str]]:
        """Numbered lines without their ends, which may be LF, CRLF or CR."""
        number = 1
        for block in self.blocks(progress):
            lines = block.removesuffix("\n").split("\n")
            if len(lines[-1]) > MAX_LINE_LETTERS:
                message = _("%(name)s, line %(line)d: the line is longer than the limit of %(limit)s letters.")
                place = {"name": self.file.name, "line": number + len(lines) - 1, "limit": f"{MAX_LINE_LETTERS:,}"}
                raise FormatError(message % place)
            yield from enumerate(lines, number)
            number += len(lines)

    def blocks(self, progress: Progress | None = None) -> Iterator[str]:
        """The text in pieces that end with a line, unless that line is past the limit."""
        number, is_fenced = 1, False
        with self._open() as stream:
            while block := stream.read(1 << 16):
                block += stream.readline(MAX_LINE_LETTERS + 1)
                self._check(block, number)
                if is_fenced := is_fenced or (number == 1 and bool(_FENCE.match(block))):
                    block = _FENCE.sub("", block)
                number += block.count("\n")
                if progress:
                    progress(min(1, stream.buffer.tell() / (self.file.size or 1)))
                yield block

    def sample(self, count: int = 200) -> list[tuple[int, str]]:
        """The first lines that hold anything."""
        return list(islice(((number, line) for number, line in self.lines() if line.strip()), count))

    def line_end(self) -> str:
        """That of its first line."""
        with self._open(newline="") as stream:
            line = stream.readline(MAX_LINE_LETTERS)
        return line[len(line.rstrip("\r\n")) :] or "\n"

    def start(self) -> str:
        return next(filter(str.strip, self.blocks()), "")

    def _check(self, block: str, first_line: int) -> None:
        if not (bad := _UNREADABLE.search(block)):
            return
        if bad[0] == "\0":
            message = _(
                "%(name)s, line %(line)d: this is not text. The file is damaged, or of a kind that is not read."
            )
        else:
            message = _(
                "%(name)s, line %(line)d: this is not %(encoding)s text. Choose the file's encoding "
                "(--encoding on the command line), or save it again as UTF-8."
            )
        line = first_line + block.count("\n", 0, bad.start())
        raise FormatError(message % {"name": self.file.name, "line": line, "encoding": self.encoding})


def some(names: Sequence[str], limit: int = 3) -> str:
    """The first few, for a message."""
    return ", ".join(names[:limit]) + ("…" if len(names) > limit else "")

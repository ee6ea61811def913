"""Opening input files. Any compression, encoding and line ends become lines of UTF-8."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import Annotated, TypeAlias

import numpy as np

from cnfkit.support.errors import InputError, warn
from cnfkit.support.parameters import Option
from cnfkit.text import compression, decoding
from cnfkit.text.streams import Unreadable
from cnfkit.text.unpacking import Unpacker

PathName: TypeAlias = str | os.PathLike[str]
TextEncoding: TypeAlias = Annotated[
    str | None, Option("For a file that is not Unicode, such as cp1251.", brief=False)
]
Sheet: TypeAlias = Annotated[str | None, Option("The sheet of a workbook.", brief=False)]

_READ_SIZE = 1 << 18
_OPENING = 1 << 18
MAX_LINE_BYTES = 1 << 28
MAX_BYTES = 1 << 33  # For a format that is read as a stream.
MAX_WHOLE_BYTES = 1 << 27  # For one that is read whole.


class Source:
    """A file to read once, or standard input for `-`.

    Without an `encoding`, text that is not Unicode is taken for Windows-1252. A reader that finds
    names in it passes them to `warn_of_guessed_names`.
    """

    def __init__(self, path: PathName, encoding: str | None = None) -> None:
        if encoding is not None:
            decoding.check_encoding(encoding)
        self.encoding = encoding
        self._guessed = False
        self._path = os.fspath(path)
        self.name = "standard input" if self._path == "-" else self._path
        self._unpacker = Unpacker(MAX_BYTES, MAX_WHOLE_BYTES)
        self._pieces = self._read()
        self._peeked: list[bytes] = []

    @property
    def inner_name(self) -> str:
        """The name of the innermost file, without its folders or compression suffixes."""
        if not self._unpacker.started:  # Once reading has begun, a peek would steal data.
            self.start()
        name = self._unpacker.member or os.path.basename(self._path)
        while name.lower().endswith(compression.SUFFIXES):
            name = name.rpartition(".")[0]
        return name

    @property
    def suffix(self) -> str:
        """The suffix of `inner_name` in lower case, such as ".wcnf", or "" if it has none."""
        return os.path.splitext(self.inner_name)[1].lower()

    def start(self) -> bytes:
        """Peek at the first bytes, unpacked, to detect the format. They are not consumed."""
        while sum(map(len, self._peeked)) < _OPENING and (piece := next(self._pieces, b"")):
            self._peeked.append(piece)
        return b"".join(self._peeked)

    def opening(self) -> str:
        """Like `start`, but decoded as text."""
        start = self.start()[:_OPENING]
        if encoding := decoding.marked_encoding(start) or self.encoding:
            start = start.decode(encoding, errors="replace").encode(errors="replace")
        return decoding.as_utf8(b"".join(decoding.with_line_feeds([start])))[0].decode()

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.name, line)

    def warn(self, message: str, line: int | None = None) -> None:
        warn(message, self.name, line)

    def warn_of_guessed_names(self, names: Iterable[str]) -> None:
        if self._guessed and (name := next((n for n in names if not n.isascii()), None)):
            self._guessed = False
            self.warn(
                f"it is not Unicode, so it is read as Windows-1252; if a name such as {name!r} "
                "looks wrong, give --text-encoding"
            )

    def blocks(self) -> Iterator[tuple[int, bytes]]:
        """Runs of whole lines in UTF-8, each line ended by LF, with the first one's number.

        A run of nothing but white space is left out.
        """
        return (run for run in self._lines() if not run[1].isspace())

    def text(self) -> str:
        """The whole text, for the formats that are seldom huge."""
        blocks = (block for _, block in self._lines())
        return b"".join(self._limited(blocks, MAX_WHOLE_BYTES)).decode()

    def content(self) -> bytes:
        return b"".join(self._limited(self.pieces(), MAX_WHOLE_BYTES))

    def pieces(self) -> Iterator[bytes]:
        """The bytes, unpacked, a piece at a time."""
        return self._limited(chain(self._peeked, self._pieces), MAX_BYTES)

    def _lines(self) -> Iterator[tuple[int, bytes]]:
        return lines_in_blocks(self.pieces(), self.name, self.encoding, self._note_guess)

    def _note_guess(self) -> None:
        self._guessed = True

    def _limited(self, pieces: Iterable[bytes], limit: int) -> Iterator[bytes]:
        size = 0
        for piece in pieces:
            if (size := size + len(piece)) > limit:
                raise self.error(f"it unpacks to more than {limit >> 20:,} MB, which is the limit")
            yield piece

    def _read(self) -> Iterator[bytes]:
        try:
            with ExitStack() as stack:
                if self._path != "-":
                    stream = stack.enter_context(open(self._path, "rb"))
                elif sys.stdin is None:
                    raise self.error("it is closed")
                else:
                    stream = stack.enter_context(open(sys.stdin.fileno(), "rb", closefd=False))
                yield from self._unpacker.pieces(stream, _READ_SIZE)
        except Unreadable as fault:
            raise self.error(str(fault)) from None
        except OSError as error:
            raise self.error(f"cannot be read: {error.strerror or error}") from None


def lines_in_blocks(
    pieces: Iterable[bytes],
    name: str,
    encoding: str | None = None,
    on_guess: Callable[[], None] = lambda: None,
) -> Iterator[tuple[int, bytes]]:
    """Regroup bytes into blocks of whole UTF-8 lines, each with the number of its first line."""

    def decoded(block: bytes) -> bytes:
        block, guessed = decoding.as_utf8(block)
        if guessed:
            on_guess()
        return block

    line = 1
    unfinished: list[bytes] = []
    for piece in decoding.with_line_feeds(decoding.transcoded(iter(pieces), name, encoding)):
        if end := piece.rfind(b"\n") + 1:
            block = b"".join([*unfinished, memoryview(piece)[:end]])
            yield line, decoded(block)
            # Several times as fast as `block.count`.
            line += int(np.count_nonzero(np.frombuffer(block, dtype=np.uint8) == ord("\n")))
            unfinished.clear()
        unfinished.append(piece[end:])
        if sum(map(len, unfinished)) > MAX_LINE_BYTES:
            raise InputError(f"the line is longer than {MAX_LINE_BYTES >> 20} MB", name, line)
    # DOS programs end a text file with Ctrl-Z.
    if last := b"".join(unfinished).rstrip(b"\x1a"):
        yield line, decoded(last + b"\n")


def quoted(text: bytes, width: int = 40) -> str:
    """A piece of a file for a message: short, and with control characters escaped."""
    shown = text.strip()[: 4 * width + 4].decode(errors="replace")
    return repr(shown if len(shown) <= width else shown[:width] + "...")

"""Reading bytes in pieces, and the error for packed data that cannot be read."""

import io
from collections.abc import Iterable, Iterator
from typing import IO


class Unreadable(Exception):
    """Compressed or archived data that is damaged, unsupported or too large."""


class Stream:
    """A forward-only file over byte strings. `read` and `peek` fall short only at the end."""

    def __init__(self, pieces: Iterable[bytes]) -> None:
        self._pieces = filter(None, pieces)
        self._current = io.BytesIO()
        self._position = 0

    def tell(self) -> int:
        return self._position

    def read(self, size: int) -> bytes:
        parts = [self._current.read(size)]
        while (size := size - len(parts[-1])) and (piece := next(self._pieces, b"")):
            self._current = io.BytesIO(piece)
            parts.append(self._current.read(size))
        data = b"".join(filter(None, parts))
        self._position += len(data)
        return data

    def peek(self, size: int) -> bytes:
        data = self.read(size)
        self._current = io.BytesIO(data + self._current.read())
        self._position -= len(data)
        return data


def pieces_of(file: IO[bytes] | Stream, size: int = 1 << 18) -> Iterator[bytes]:
    while piece := file.read(size):
        yield piece
        if len(piece) < size:  # That was the end, and a terminal would wait for a second one.
            return

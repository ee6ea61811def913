"""Unpacking nested compression and archives, with limits against decompression bombs."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import IO

from cnfkit.text import compression
from cnfkit.text.streams import Stream, Unreadable, pieces_of

MAX_LAYERS = 5
MAX_RATIO = 500
# MAX_RATIO applies only above this many unpacked bytes.
_ALWAYS_ALLOWED = 1 << 27
_TAR_BLOCK = 512
_ZIP = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")
_UNSUPPORTED = {
    b"7z\xbc\xaf": "a 7z archive",
    b"Rar!\x1a\x07": "a rar archive",
    b"\x04\x22\x4d\x18": "lz4 data",
    b"\x02\x21\x4c\x18": "lz4 data",
    b"LZIP\x01": "lzip data",
    b"\x1f\x9d": "a .Z file from 'compress'",
}


class Unpacker:
    """`member` is the name of the file that was taken from the innermost archive, if any.

    No layer may hold more than `limit` bytes. An office document, such as a workbook, is a zip
    that stays packed, and its parts may hold `document_limit` bytes together.
    """

    def __init__(self, limit: int, document_limit: int) -> None:
        self.started = False
        self.member: str | None = None
        self._limit = limit
        self._document_limit = document_limit
        self._scratch = ExitStack()

    def pieces(self, file: IO[bytes], size: int) -> Iterator[bytes]:
        """The innermost content, in pieces of `size` bytes."""
        self.started = True
        with self._scratch:
            yield from pieces_of(self._innermost(file), size)

    def _innermost(self, file: IO[bytes]) -> Stream:
        stream = Stream(pieces_of(file))
        self._bytes_read = file.tell if file.seekable() else stream.tell
        for depth in range(MAX_LAYERS + 1):
            start = stream.peek(_TAR_BLOCK)
            if _is_tar(start):
                pieces = self._from_tar(stream)
            elif start.startswith(_ZIP):
                archive = file if depth == 0 and file.seekable() else self._saved(pieces_of(stream))
                if (content := self._from_zip(archive)) is None:
                    archive.seek(0)
                    return Stream(pieces_of(archive))
                pieces = content
            elif kind := compression.kind_of(start):
                pieces = self._limited(compression.decompressed(kind, stream), stream.tell)
            else:
                _refuse_unsupported(start)
                return stream
            stream = Stream(pieces)
        raise Unreadable(f"it is packed more than {MAX_LAYERS} times over; unpack it first")

    def _from_tar(self, stream: Stream) -> Iterator[bytes]:
        """Copy the data file to a temporary one, since a second data file may still follow."""
        from cnfkit.text.archives import Tar

        archive, content = Tar(stream), iter(list[bytes]())
        for member in archive.candidates():
            _check_size(member.size, self._limit)
            # A sparse file is larger than the room that it takes in the archive.
            content = pieces_of(self._saved(self._limited(archive.content(member), stream.tell)))
        self.member = archive.data_name()
        return content

    def _from_zip(self, file: IO[bytes]) -> Iterator[bytes] | None:
        """The data file's content. For an office document, check its size and return None."""
        from cnfkit.text.archives import Zip

        archive = Zip(file)
        if archive.is_office_document:
            _check_size(sum(part.file_size for part in archive.files), self._document_limit)
            for part in archive.files:
                for _ in archive.content(part):
                    pass
            return None
        self.member, member = archive.data_file()
        _check_size(member.file_size, self._limit)
        _check_ratio(member.file_size, member.compress_size)
        return self._limited(archive.content(member), file.tell)

    def _limited(self, pieces: Iterable[bytes], consumed: Callable[[], int]) -> Iterator[bytes]:
        """Pass on a layer's output, and check its size and its compression ratio.

        The ratio is to the bytes that the layer has `consumed`, or that the outermost file has
        given if those are fewer. Output above the ratio is held back, so that a bomb is refused
        before it is parsed.
        """
        held: list[bytes] = []
        size = 0
        for piece in filter(None, pieces):
            held.append(piece)
            size += len(piece)
            packed = min(consumed(), self._bytes_read())
            _check_size(size, self._limit)
            _check_ratio(size, packed)
            if size <= MAX_RATIO * packed:
                yield from held
                held.clear()
        yield from held

    def _saved(self, pieces: Iterable[bytes]) -> IO[bytes]:
        from tempfile import TemporaryFile

        file = self._scratch.enter_context(TemporaryFile())  # noqa: SIM115
        for piece in pieces:
            file.write(piece)
            _check_size(file.tell(), self._limit)
        file.seek(0)
        return file


def _is_tar(start: bytes) -> bool:
    """The oldest tar format has no signature, so it is detected by its first header's checksum."""
    stated = re.fullmatch(rb" *([0-7]+)[ \0]+", start[148:156])
    if stated is None or b"\0" not in start:
        return False
    checksum = sum(start[:148] + b" " * 8 + start[156:])
    return start.startswith(b"ustar", 257) or int(stated[1], 8) == checksum


def _refuse_unsupported(start: bytes) -> None:
    for signature, kind in _UNSUPPORTED.items():
        if start.startswith(signature):
            raise Unreadable(f"this is {kind}; unpack it, or use gzip, xz, bzip2, zstd or zip")


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise Unreadable(f"it unpacks to more than {limit >> 20:,} MB, which is the limit")


def _check_ratio(size: int, packed: int) -> None:
    if size > max(_ALWAYS_ALLOWED, MAX_RATIO * packed):
        raise Unreadable(
            f"it unpacks to over {MAX_RATIO} times its size; if that is right, unpack it first"
        )

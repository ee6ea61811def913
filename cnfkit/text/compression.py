"""gzip, xz, lzma, bzip2 and zstd: detected by content when read, and by suffix when written."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from importlib import import_module
from typing import IO, Any, cast

from cnfkit.text.streams import Stream, Unreadable, pieces_of

SUFFIXES = (".gz", ".xz", ".lzma", ".bz2", ".zst")

_SIGNATURES = {
    "gzip": rb"\x1f\x8b",
    "xz": rb"\xfd7zXZ\0",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
    # No magic number, so match its header: properties, dictionary size, length if known, and 0.
    "lzma": rb"(?s)[\0-\xe0]\0(?!\0{3}).{3}(\xff{8}|.{5}\0{3})\0",
}
_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
# A decompressor gets at most 2**30 bytes of memory, whatever the file's header asks for.
_MEMORY_BITS = 30
_INPUT_SIZE = 1 << 13
_OUTPUT_SIZE = 1 << 18


def kind_of(start: bytes) -> str | None:
    return next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, start)), None)


def decompressed(kind: str, stream: Stream) -> Iterator[bytes]:
    import gzip
    import lzma
    import zlib

    errors: list[type[Exception]] = [EOFError, OSError, lzma.LZMAError, zlib.error]
    if kind == "gzip":
        pieces = pieces_of(cast(IO[bytes], gzip.GzipFile(fileobj=cast(IO[bytes], stream))))
    elif kind == "bzip2":
        import bz2

        pieces = _frames(bz2.BZ2Decompressor, stream)
    elif kind == "zstd":
        zstd = import_module(_ZSTD)
        errors.append(zstd.ZstdError)
        options = {zstd.DecompressionParameter.window_log_max: _MEMORY_BITS}
        pieces = _frames(partial(zstd.ZstdDecompressor, options=options), stream)
    else:
        form = lzma.FORMAT_XZ if kind == "xz" else lzma.FORMAT_ALONE
        pieces = _frames(partial(lzma.LZMADecompressor, form, 1 << _MEMORY_BITS), stream)
    try:
        yield from pieces
    except tuple(errors) as error:
        if "memory" in str(error).lower():
            raise Unreadable(f"the {kind} data asks for too much memory; unpack it first") from None
        raise Unreadable(f"the {kind} data is damaged or cut short") from None


def packing(stream: IO[bytes], name: str) -> AbstractContextManager[IO[bytes]]:
    """A stream that compresses into `stream`, if `name` has a suffix that asks for it.

    The levels are low: on DIMACS the higher ones take many times as long to gain little.
    """
    if name.endswith(".gz"):
        import gzip

        # With no name and no time in it, the same content gives the same bytes.
        return cast(IO[bytes], gzip.GzipFile("", "wb", compresslevel=3, fileobj=stream, mtime=0))
    if name.endswith((".xz", ".lzma")):
        import lzma

        form = lzma.FORMAT_XZ if name.endswith(".xz") else lzma.FORMAT_ALONE
        return lzma.LZMAFile(stream, "wb", format=form, preset=1)
    if name.endswith(".bz2"):
        import bz2

        return bz2.BZ2File(stream, "wb")
    if name.endswith(".zst"):
        zstd = import_module(_ZSTD)
        options = {zstd.CompressionParameter.checksum_flag: 1}
        return cast(IO[bytes], zstd.ZstdFile(stream, "wb", options=options))
    return nullcontext(stream)


def _frames(new_decompressor: Callable[[], Any], stream: Stream) -> Iterator[bytes]:
    """The content of compressed frames that follow one another, perhaps with padding between.

    `lzma.open` and `bz2.open` would take a damaged later frame for the end of the file.
    """
    data = stream.read(_INPUT_SIZE)
    while data:
        decompressor = new_decompressor()
        yield decompressor.decompress(data, _OUTPUT_SIZE)
        while not decompressor.eof:
            data = b""
            if decompressor.needs_input and not (data := stream.read(_INPUT_SIZE)):
                raise EOFError
            yield decompressor.decompress(data, _OUTPUT_SIZE)
        data = decompressor.unused_data
        while not (data := data.lstrip(b"\0\r\n")) and (data := stream.read(_INPUT_SIZE)):
            pass

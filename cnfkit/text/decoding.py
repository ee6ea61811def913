"""From bytes in any encoding, with any line ends, to UTF-8 with line feeds."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain

from cnfkit.support.errors import InputError

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_BOMS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_AS_WINDOWS = "cnfkit.windows-1252"
# The five bytes that Windows-1252 leaves undefined are read as Latin-1, so names stay distinct.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
# Zero-width and no-break spaces, which editors and web pages leave in text.
_INVISIBLE = {0xFEFF: None, 0x200B: None, 0xA0: " ", 0x202F: " "}
_RETURN_BEFORE_FIELD = re.compile(rb"\r(?=[ \t,;])")
_RETURN_BEFORE_TEXT = re.compile(rb"\r[^\s,;]")


def check_encoding(name: str) -> None:
    try:
        "".encode(name)
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise InputError(
            f"unknown text encoding {name!r}; try a name such as cp1251, latin-2, gbk or shift-jis"
        ) from None


def marked_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes show one of them."""
    for mark, encoding in _BOMS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    zeros = [byte == 0 for byte in start[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else None


def transcoded(pieces: Iterator[bytes], name: str, encoding: str | None) -> Iterator[bytes]:
    """Convert text to UTF-8 if its encoding is known, and pass anything else on unchanged.

    A byte-order mark overrules the `encoding` that the user names.
    """
    first = next(pieces, b"")
    pieces = chain([first], pieces)
    marked = marked_encoding(first)
    if not marked and (encoding is None or first.startswith(codecs.BOM_UTF8)):
        yield from pieces
        return
    try:
        for text in codecs.iterdecode(pieces, marked or str(encoding)):
            yield text.encode()
    except UnicodeError:
        if marked:
            raise InputError(f"it begins like {marked.upper()} text, but is not", name) from None
        raise InputError(f"it is not text in the encoding {encoding}", name) from None


def with_line_feeds(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Convert the line ends CR LF and CR to LF.

    Given a file from Windows, awk and paste leave a CR at the end of a field. Such a CR is dropped
    if the file has LF line ends and no CR is directly followed by text.
    """
    returns, has_feeds = b"", False
    for piece in pieces:
        text = returns + piece
        has_feeds = has_feeds or b"\n" in text
        if b"\r" in text:
            # Hold back a final CR, since the next piece may begin with LF.
            kept = max(len(text.rstrip(b"\r")), len(text) - 2)
            text, returns = text[:kept], text[kept:]
            # Python's csv module writes CR CR LF on Windows, unless it is told not to.
            text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
            if has_feeds and b"\r" in text and not _RETURN_BEFORE_TEXT.search(text):
                text = _RETURN_BEFORE_FIELD.sub(b"", text)
            text = text.replace(b"\r", b"\n")
        yield text
    yield b"\n" * len(returns)


def as_utf8(block: bytes) -> tuple[bytes, bool]:
    """The block in UTF-8 (NFC), and whether some of it had to be read as Windows-1252."""
    if block.isascii():
        return block, False
    try:
        text, guessed = block.decode(), False
    except UnicodeDecodeError:
        text, guessed = block.decode(errors=_AS_WINDOWS), True
    return tidied(text).encode(), guessed


def tidied(text: str) -> str:
    # macOS may spell an accent as a character of its own, and names must still match.
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE))


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are Windows-1252, even where a file mixes the two."""
    assert isinstance(error, UnicodeDecodeError)
    return "".join(_WINDOWS[byte] for byte in error.object[error.start : error.end]), error.end


codecs.register_error(_AS_WINDOWS, _as_windows)

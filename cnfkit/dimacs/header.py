"""The comment lines that let a CNF file be decoded with nothing else at hand.

docs/reference/files.md defines it. Files outlive releases, so a change to what a field means
needs a new version and a reader for the old one.
"""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.literals import TRUE
from cnfkit.dimacs.digits import refuse_long_numbers
from cnfkit.dimacs.tokens import as_text
from cnfkit.support.errors import InputError

PREFIX = b"c cnfkit "

_SECTIONS = ("problem", "options", "instance", "layout")
_PAYLOAD_WIDTH = 960
_ARRAY_BATCH = 1 << 14


class Header(NamedTuple):
    """`summary` is for people, and never quotes the user's text. The other fields are JSON.

    When a header is written, NumPy arrays of integers may stand for flat lists.
    """

    summary: str
    problem: str
    options: dict[str, Any]
    instance: dict[str, Any]
    layout: dict[str, Any]

    def weighted_size(self) -> tuple[int, int] | None:
        """The numbers of variables and clauses of a WCNF, which may have no `p` line."""
        match self.layout:
            case {"scale": _, "size": [int(variables), int(clauses)]}:
                return variables, clauses
        return None

    @property
    def version(self) -> int:
        """The oldest format that holds it. A reader of format 1 would pass over `carriers`."""
        return 2 if "carriers" in self.layout else 1

    def lines(self) -> Iterator[bytes]:
        yield b"%sformat %d\n" % (PREFIX, self.version)
        yield b"%ssummary %s\n" % (PREFIX, self.summary.encode("ascii")[:_PAYLOAD_WIDTH])
        checksum = 0
        for section in _SECTIONS:
            for payload in _wrapped(_json_pieces(getattr(self, section))):
                checksum = zlib.crc32(payload, checksum)
                yield b"%s%s %s\n" % (PREFIX, section.encode(), payload)
        yield b"%schecksum %08x\n" % (PREFIX, checksum)


def parse_header(lines: Sequence[bytes], source: str) -> Header:
    """The header in some lines that begin with PREFIX."""
    fields: defaultdict[str, list[bytes]] = defaultdict(list)
    for line in lines:
        key, _, payload = line.removeprefix(PREFIX).strip().partition(b" ")
        fields[key.decode()].append(payload.strip())
    text = defaultdict(bytes, {key: b"".join(parts) for key, parts in fields.items()})

    if len(fields["format"]) != 1 or not text["format"][:9].isdigit():
        raise damaged("it does not state one format version", source)
    if text["format"] not in ([b"1", b"2"] if b'"carriers"' in text["layout"] else [b"1"]):
        raise InputError(
            f"the header has format {int(text['format'][:9])}, and this cnfkit reads format 1, or "
            "2 for a shuffled or xorified formula; upgrade cnfkit",
            source,
        )
    if text["checksum"] != b"%08x" % zlib.crc32(b"".join(text[key] for key in _SECTIONS)):
        raise damaged("its checksum does not match", source)
    for section in _SECTIONS:
        refuse_long_numbers(text[section], source)
    try:
        sections = {key: json.loads(text[key]) for key in _SECTIONS}
    except (ValueError, RecursionError):
        raise damaged("a field is not JSON", source) from None
    return Header(text["summary"].decode(), **sections)


def damaged(why: str, source: str) -> InputError:
    return InputError(
        f"the cnfkit header is damaged ({why}); write the file again, or delete its "
        "'c cnfkit' lines to treat it as a plain CNF",
        source,
    )


def _json_pieces(value: Any) -> Iterator[str]:
    """Compact JSON, a piece at a time, so that a large graph never becomes one Python list."""
    if isinstance(value, dict):
        yield "{"
        for position, (key, item) in enumerate(value.items()):
            yield f"{',' if position else ''}{_escaped_json(key)}:"
            yield from _json_pieces(item)
        yield "}"
    elif isinstance(value, np.ndarray):
        flat = value.ravel()
        yield "["
        for start in range(0, flat.size, _ARRAY_BATCH):
            yield ("," if start else "") + _with_commas(flat[start : start + _ARRAY_BATCH])
        yield "]"
    else:
        yield _escaped_json(value)


def _with_commas(numbers: NDArray[np.integer]) -> str:
    if numbers.min() > -TRUE and numbers.max() < TRUE:  # Spelling them as literals is quicker.
        narrow = numbers.astype(np.int32)
        return as_text(narrow)[:-1].translate(bytes.maketrans(b" \n", b",,")).decode()
    return ",".join(map(str, numbers.tolist()))


def _escaped_json(value: Any) -> str:
    """ASCII JSON in which no solver can find a directive.

    CaDiCaL takes `--name=value` in a comment for an option, and drat-trim takes `cnf 3 4` for the
    `p` line. Spaces and double hyphens can only stand within strings, where they are escaped.
    """
    text = json.dumps(value, separators=(",", ":"))
    return text.replace(" ", "\\u0020").replace("--", "\\u002d\\u002d")


def _wrapped(pieces: Iterable[str]) -> Iterator[bytes]:
    rest = b""
    for piece in pieces:
        text = rest + piece.encode("ascii")
        whole = len(text) - len(text) % _PAYLOAD_WIDTH
        yield from (text[at : at + _PAYLOAD_WIDTH] for at in range(0, whole, _PAYLOAD_WIDTH))
        rest = text[whole:]
    if rest:
        yield rest

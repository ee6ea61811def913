"""Reading a certificate: one line of JSON, and then the bytes of its trees and proofs.

Nothing in it is trusted. A witness's numbers are used only through the functions here.
"""

import json
from codecs import BOM_UTF8
from collections.abc import Collection, Iterator
from itertools import chain
from typing import Any, TypeAlias

from cnfkit.support.errors import CheckError, InputError

FORMAT, VERSION = "cnfkit certificate", 1
MAX_DATA_BYTES = 1 << 31
_SPARE_LINE_ENDS = 8  # An editor may add some.

Record: TypeAlias = dict[str, Any]
# Each vertex's neighbours. A vertex is its place in the certificate's list of names.
Neighbours: TypeAlias = dict[int, set[int]]


def read(pieces: Iterator[bytes], longest_line: int) -> tuple[Record, memoryview]:
    """Returns the JSON object, and the data that follows it."""
    first = next(pieces, b"").removeprefix(BOM_UTF8)
    if not first.startswith(b"{"):
        raise InputError("it is not a certificate")
    is_indented = first.startswith((b"{\n", b"{\r\n"))  # Then all of it is JSON, with no data.
    line, data = bytearray(), bytearray()
    for piece in chain([first], pieces):
        start, line_feed, rest = (piece, b"", b"") if is_indented else piece.partition(b"\n")
        line += start
        data += rest
        if len(line) > longest_line:
            raise InputError("its first line is too long for a certificate of this graph")
        if line_feed:
            break
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        raise InputError("it is no certificate, or it is damaged: it is not JSON") from None
    if record.get("format") != FORMAT:
        raise InputError("it is not a certificate")
    if whole(record["version"]) > VERSION:
        raise InputError(f"it has format {record['version']}; upgrade cnfkit to read it")
    if record["version"] != VERSION:
        raise ValueError("there is no such version")
    if (size := whole(record["bytes"])) > MAX_DATA_BYTES:
        raise InputError(f"it has more than {MAX_DATA_BYTES >> 20:,} MB, which is the limit")
    while len(data) <= size + _SPARE_LINE_ENDS and (piece := next(pieces, b"")):
        data += piece
    if len(data) < size:
        raise InputError("it is damaged: it is cut short")
    if len(data) > size + _SPARE_LINE_ENDS or data[size:].strip():
        raise InputError("it is damaged: it runs on past its end; were its line ends changed?")
    return record, memoryview(data)[:size]


def require(condition: object, failure: str) -> None:
    if not condition:
        raise CheckError(failure)


def whole(value: object) -> int:
    """A number from 0 up, and below 2^40, so that sums of such numbers fit in 64 bits."""
    if type(value) is not int or not 0 <= value < 1 << 40:
        raise ValueError("expected a whole number")
    return value


def vertices_of(graph: Collection[int], listed: list[object]) -> list[int]:
    """Different vertices of the graph."""
    vertices = [whole(item) for item in listed]
    require(all(vertex in graph for vertex in vertices), "the witness uses a vertex it may not use")
    require(len(set(vertices)) == len(vertices), "the witness lists a vertex twice")
    return vertices


def clique_of(graph: Neighbours, listed: list[object]) -> list[int]:
    clique = vertices_of(graph, listed)
    joined = all(graph[vertex].issuperset(clique[:place]) for place, vertex in enumerate(clique))
    require(joined, "two vertices of a clique in the witness are not joined")
    return clique


def part_of(data: memoryview, span: list[object]) -> memoryview:
    start, end = map(whole, span)
    require(start <= end <= len(data), "the witness points past the end of the file")
    return data[start:end]


def remove(graph: Neighbours, vertex: int) -> None:
    for neighbour in graph.pop(vertex):
        graph[neighbour].remove(vertex)

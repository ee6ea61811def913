"""nauty's graph6, sparse6 and digraph6: a graph a line, six bits a character.

    D~C
    :Da@_Qn
    &BP_

The line begins with the number of vertices, which count from 0. In graph6 the upper triangle of the
matrix follows, in digraph6 the whole matrix, and in sparse6 a list of the edges.
"""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph, check_size, pairs_of_ranks, simple_graph
from cnfkit.graphs.read.formats.binary import set_bits
from cnfkit.text.source import Source, quoted

_LINE = re.compile(
    rb"(?:>>(?:graph|sparse|digraph)6<<)?([:&]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)"
)
_HEADER = re.compile(rb">>(?:graph|sparse|digraph)6<<")
_KINDS = {b"": "graph6", b":": "sparse6", b"&": "digraph6"}


def read(source: Source) -> Iterator[Graph]:
    for first, block in source.blocks():
        for number, line in enumerate(map(bytes.strip, block.split(b"\n")), first):
            if line and not line.startswith((b"#", b"%")) and not _HEADER.fullmatch(line):
                yield _graph(line, source, number)


def is_whole(line: bytes) -> bool:
    """Whether the line has the characters and the length of a graph."""
    match = _LINE.fullmatch(line)
    return match is not None and _length(match[1], _order(match[2])) in (None, len(match[3]))


def _order(digits: bytes) -> int:
    digits = digits[len(digits) // 4 :]  # The long forms begin with one or two '~'.
    return sum((digit - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _length(mark: bytes, order: int) -> int | None:
    """How many characters the matrix takes. A list of edges has no fixed length."""
    bits = order * order if mark == b"&" else order * (order - 1) // 2
    return None if mark == b":" else -(-bits // 6)


def _graph(line: bytes, source: Source, number: int) -> Graph:
    match = _LINE.fullmatch(line)
    if not match:
        what = (
            "incremental sparse6 is not read" if line[:1] == b";" else "expected graph6 or sparse6"
        )
        raise source.error(f"{what}, but found {quoted(line)}", number)
    mark, order, body = match[1], _order(match[2]), match[3]
    if (length := _length(mark, order)) not in (None, len(body)):
        raise source.error(
            f"in {_KINDS[mark]}, the edges of {order:,} vertices take {length:,} characters, "
            f"but there are {len(body):,}; is it cut short?",
            number,
        )
    check_size(order, 0)
    sixes = (np.frombuffer(body, dtype=np.uint8) - 63 << 2).astype(np.uint8)
    pairs = _listed(sixes, order) if mark == b":" else _entries(set_bits(sixes, 6), order, mark)
    lines = np.broadcast_to(number, len(pairs))
    graph = simple_graph(order, pairs, [*map(str, range(order))], source.name, lines=lines)
    graph.origin = graph.origin.in_format(_KINDS[mark])
    return graph


def _entries(bits: NDArray[np.intp], order: int, mark: bytes) -> NDArray[np.intp]:
    if mark == b"&":
        return np.stack(np.divmod(bits[bits < order * order], max(order, 1)), axis=1)
    return pairs_of_ranks(order, bits)


def _listed(sixes: NDArray[np.uint8], order: int) -> NDArray[np.int64]:
    """Each step is a bit that advances the current vertex, and then a vertex x.

    If x is above the current vertex it becomes the current one, and otherwise the two are joined.
    """
    size = max(order - 1, 0).bit_length()
    check_size(0, 6 * len(sixes) // (size + 1) // 2)
    bits = np.unpackbits(sixes[:, None], axis=1, count=6).ravel()
    steps = bits[: len(bits) - len(bits) % (size + 1)].reshape(-1, size + 1)
    x = np.zeros(len(steps), dtype=np.int64)
    for column in steps.T[1:]:
        x = x << 1 | column
    advanced = np.cumsum(steps[:, 0], dtype=np.int64)
    jumped = np.maximum.accumulate(np.concatenate([[0], x - advanced]))
    current = advanced + jumped[:-1]
    return np.stack([x, current], axis=1)[(x <= current) & (current < order)]

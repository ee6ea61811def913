"""Binary DIMACS: the length of a preamble, the preamble, and then the bits of a matrix.

11
p edge 3 2
(for each vertex, its row up to the diagonal, in whole bytes)
"""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph, check_size, simple_graph
from cnfkit.graphs.read.formats.dimacs_vertices import VertexLines
from cnfkit.text.source import Source

_LENGTH = re.compile(rb" *([0-9]{1,8})\n")
_P_LINE = re.compile(rb"^p\s+(?:edges?|col)\s+([0-9]{1,18})\s+([0-9]{1,18})", re.MULTILINE)


def read(source: Source) -> Iterator[Graph]:
    data = source.content()
    start = _LENGTH.match(data)
    end = start.end() + int(start[1]) if start else 0
    if not (sizes := _P_LINE.search(data[:end])):
        raise source.error("expected binary DIMACS: a length, and a preamble with a 'p edge' line")
    order, promised = int(sizes[1]), int(sizes[2])
    check_size(order, promised // 2)
    offsets = np.concatenate([[0], np.cumsum(np.arange(order) // 8 + 1)])
    if len(data) - end != offsets[-1]:
        held = len(data) - end
        raise source.error(
            f"its matrix has {held:,} bytes, and not {offsets[-1]:,}; is it cut short?"
        )
    bits = set_bits(np.frombuffer(data, dtype=np.uint8, offset=end), 8)
    u = offsets.searchsorted(bits // 8, side="right") - 1
    pairs = np.stack([u, bits - 8 * offsets[u]], axis=1)
    graph = simple_graph(order, pairs[pairs[:, 1] <= u], None, source.name)
    vertex_lines = VertexLines(source)
    for number, line in enumerate(data[:end].split(b"\n"), 1):
        vertex_lines.take(number, line.strip())
    vertex_lines.attach_to(graph)
    if promised not in (len(graph.edges), 2 * len(graph.edges)):
        source.warn(f"it has {len(graph.edges):,} edges, but its 'p' line says {promised}")
    yield graph


def set_bits(data: NDArray[np.uint8], width: int) -> NDArray[np.intp]:
    """The positions of the 1s, where each byte holds `width` bits, from its highest down."""
    filled = np.flatnonzero(data)
    check_size(0, len(filled))
    bits = np.unpackbits(data[filled, None], axis=1)
    check_size(0, int(np.count_nonzero(bits)) // 2)
    byte, bit = bits.nonzero()
    return np.asarray(filled[byte] * width + bit)

"""DIMACS and PACE: a `p` line with the counts, and a line for each edge. Vertices count from 1.

    p edge 3 2        p sp 3 2        p tw 3 2
    e 1 2             a 1 2 7         1 2
    e 2 3             a 2 3 4         2 3

These are the colouring, the shortest-path and the PACE dialect.
"""

import re
from collections.abc import Generator, Iterator

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.attributes import MISSING, Floats
from cnfkit.graphs.graph import Graph, Vertices, check_size, simple_graph
from cnfkit.graphs.read.formats.dimacs_vertices import VertexLines
from cnfkit.support.digits import as_float
from cnfkit.support.errors import InputError, warn
from cnfkit.support.wording import counted
from cnfkit.text.integers import parse_integers
from cnfkit.text.source import Source, quoted

# Nearly all of a file is runs of such lines, and a run is parsed in one go.
_PAIR = rb"[0-9]{1,9}[ \t]+[0-9]{1,9}"
_UNWEIGHTED = rb"(?:e[ \t]+%s[ \t]*\n)+|(?:%s[ \t]*\n)+" % (_PAIR, _PAIR)
_WEIGHTED = rb"(?:[ae][ \t]+%s[ \t]+-?[0-9]{1,18}(?:\.[0-9]+)?[ \t]*\n)+" % _PAIR
_RUNS = re.compile(rb"^(?:(%s)|%s)" % (_UNWEIGHTED, _WEIGHTED), re.MULTILINE)
_AS_ZEROS = bytes.maketrans(b".123456789", b"0" * 10)
_COMMENT = rb"(?:\s+(?:c\b|[#%]).*)?"
_P_LINE = re.compile(rb"p\s+([a-z]+)((?:\s+[0-9]{1,18}){2,4})" + _COMMENT, re.I)
_WEIGHT = rb"(?:\s+([-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?))?"
_EDGE = re.compile(rb"([ae]\s+|)(-?[0-9]{1,18})\s+(-?[0-9]{1,18})" + _WEIGHT + _COMMENT, re.I)
# What is left of a line that a stray carriage return has broken.
_UNFINISHED = re.compile(rb"e(\s+[0-9]+)?|p(\s+[a-z]+(\s+[0-9]+)?)?", re.I)
# Comments, and the parameters of a generator.
_IGNORED = re.compile(rb"[c#%]|x\s|$", re.I)
_NOT_GRAPHS = {b"cnf", b"wcnf", b"knf", b"sat", b"hs", b"htd", b"hgr"}
_DIMACS_KINDS = {b"edge", b"edges", b"col", b"sp", b"max", b"min", b"asn", b"band"}


def read(source: Source) -> Iterator[Graph]:
    """Each `p` line begins a graph."""
    reader = _Reader(source)
    for line, block in source.blocks():
        block, last_edges = _split_plain_edges(block)
        position = 0
        for run in _RUNS.finditer(block):
            line = yield from reader.read_lines(line, block[position : run.start()])
            numbers = run[0].translate(None, b"ae")
            if run[1]:
                rows, weights = parse_integers(numbers).reshape(-1, 2), None
            else:
                weighted = np.fromstring(numbers, sep=" ").reshape(-1, 3)
                rows, weights = weighted[:, :2].astype(np.int64), weighted[:, 2]
                if b"0" * 17 in numbers.translate(_AS_ZEROS):  # A float may have lost digits.
                    weights = np.array([as_float(text) for text in numbers.split()[2::3]])
            reader.add_edges(line, rows, weights)
            line, position = line + len(rows), run.end()
        line = yield from reader.read_lines(line, block[position:])
        if len(last_edges):
            reader.add_edges(line, last_edges)
    yield reader.finish()


def _split_plain_edges(block: bytes) -> tuple[bytes, NDArray[np.int64]]:
    """If the block ends with nothing but lines `e U V`, parse them without a regular expression."""
    start = 0 if block.startswith(b"e ") else block.find(b"\ne ") + 1
    lines = block[start:]
    count = lines.count(b"e ")
    if lines.translate(None, b"0123456789") == b"e  \n" * count and lines.startswith(b"e "):
        numbers = parse_integers(lines.translate(None, b"e"))
        if len(numbers) == 2 * count == 2 * (lines.count(b"\ne") + 1):
            return block[:start], numbers.reshape(-1, 2)
    return block, np.empty((0, 2), dtype=np.int64)


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._unfinished: tuple[int, bytes] | None = None
        self._vertex_lines = VertexLines(source)
        self._begin(b"", None, 0)

    def _begin(self, kind: bytes, order: int | None, promised: int) -> None:
        self._kind, self._order, self._promised = kind, order, promised
        self._listed = self._ordering = 0
        self._runs: list[Vertices] = [np.empty((0, 2), dtype=np.int32)]
        self._weights: dict[int, Floats] = {}  # By the number of edges before them.
        self._first_loop: int | None = None

    def read_lines(self, first: int, text: bytes) -> Generator[Graph, None, int]:
        """Read lines one by one, and return the number of the next."""
        lines = text.split(b"\n")[:-1]
        for number, line in enumerate(map(bytes.strip, lines), first):
            if self._unfinished and line[:1].isdigit():
                (number, start), self._unfinished = self._unfinished, None
                line = start + b" " + line
            self._require_finished()
            if edge := _EDGE.fullmatch(line):
                weights = np.array([as_float(edge[4])]) if edge[4] else None
                self.add_edges(number, np.array([[int(edge[2]), int(edge[3])]]), weights)
            elif (sizes := _P_LINE.fullmatch(line)) and sizes[1].lower() not in _NOT_GRAPHS:
                if self._order is not None:
                    yield self.finish()
                self._take_sizes(sizes[1].lower(), [int(size) for size in sizes[2].split()])
            elif _UNFINISHED.fullmatch(line):
                self._unfinished = number, line
            elif self._ordering and line.isdigit():
                self._ordering -= 1
            elif not (_IGNORED.match(line) or self._vertex_lines.take(number, line)):
                raise self._unexpected(number, line)
        return first + len(lines)

    def _take_sizes(self, kind: bytes, sizes: list[int]) -> None:
        # PACE 2024 counts two sides apart. With a cutwidth, an order of the vertices follows.
        sides = 2 if kind == b"ocr" and len(sizes) > 2 else 1
        order, promised = sum(sizes[:sides]), sizes[sides]
        check_size(order, promised // 2)  # Each edge may be listed in both directions.
        self._begin(kind, order, promised)
        self._ordering = order if sides == 2 and len(sizes) == 4 else 0

    def add_edges(self, line: int, pairs: NDArray[np.int64], weights: Floats | None = None) -> None:
        """Take in the edges of consecutive lines."""
        self._require_finished()
        if self._order is None:
            raise self._source.error("an edge comes before the 'p edge VERTICES EDGES' line", line)
        outside = (pairs < 1) | (pairs > self._order)
        if outside.any():
            index = int(outside.argmax())
            raise self._source.error(
                f"there is no vertex {pairs.flat[index]}; the 'p' line says that they run "
                f"from 1 to {self._order}",
                line + index // 2,
            )
        if weights is not None:
            self._weights[self._listed] = weights.copy()
        self._listed += len(pairs)
        check_size(0, self._listed // 2)
        if self._first_loop is None and (loops := pairs[:, 0] == pairs[:, 1]).any():
            self._first_loop = line + int(loops.argmax())
        self._runs.append((pairs - 1).astype(np.int32))

    def finish(self) -> Graph:
        self._require_finished()
        if self._order is None:
            raise self._source.error("it has no 'p edge VERTICES EDGES' line; is it empty?")
        pairs, name = np.concatenate(self._runs), self._source.name
        self._runs.clear()
        lines = np.broadcast_to(self._first_loop or 0, len(pairs))
        weights = np.full(len(pairs) if self._weights else 0, MISSING)
        for start, run in self._weights.items():
            weights[start : start + len(run)] = run
        graph = simple_graph(self._order, pairs, None, name, weights=weights, lines=lines)
        self._vertex_lines.attach_to(graph)
        self._vertex_lines = VertexLines(self._source)
        graph.origin = graph.origin.in_format("dimacs" if self._kind in _DIMACS_KINDS else "pace")
        doubled = self._promised == 2 * self._listed and self._kind in _DIMACS_KINDS
        short = self._listed < self._promised and not doubled
        if short or len(graph.edges) > self._promised:
            held = counted(self._listed, "edge")
            hint = "; is it cut short?" if short else ""
            message = f"it lists {held}, but its 'p' line says {self._promised}{hint}"
            # Published DIMACS files often miscount. Those of PACE do not.
            if self._kind not in _DIMACS_KINDS:
                raise self._source.error(message)
            warn(message, name)
        return graph

    def _require_finished(self) -> None:
        if self._unfinished:
            raise self._unexpected(*self._unfinished)

    def _unexpected(self, number: int, line: bytes) -> InputError:
        edge = "an edge 'e U V'" if self._kind in _DIMACS_KINDS else "an edge 'U V'"
        expected = "'p edge VERTICES EDGES'" if self._order is None else edge
        return self._source.error(f"expected {expected}, but found {quoted(line)}", number)

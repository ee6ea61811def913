"""An edge list below its counts: of the vertices, of the edges, or of both, on one or two lines.

    4 2
    1 2
    2 3

The vertices count from 0 if there is a vertex 0, and otherwise from 1.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cnfkit.graphs.graph import check_size
from cnfkit.graphs.read.formats.edges import graph_of_rows
from cnfkit.graphs.read.formats.neighbours import unanswered
from cnfkit.graphs.read.tables.fit import Evidence, Fit, FormatMismatch, Hints
from cnfkit.graphs.read.tables.header import with_header
from cnfkit.graphs.read.tables.margins import without_prose
from cnfkit.graphs.read.tables.notations import NOTATIONS
from cnfkit.support.wording import counted
from cnfkit.tables.table import EMPTY, Table
from cnfkit.tables.titled import Titled

_LABEL = re.compile(r"\b(nodes|vertices|edges)\b ?[:=]?|\b[nm] ?[:=]|^[VE] ", re.IGNORECASE)
_BOTH = "counts of vertices and edges"


def fit(table: Table, hints: Hints) -> Fit:
    table = _from_the_counts_on(table)
    counts, top = _counts_in(table, 0), 1
    if len(counts) == 1 and len(_counts_in(table, 1)) == 1 != len(_counts_in(table, 2)):
        counts, top = counts + _counts_in(table, 1), 2
    if not 1 <= len(counts) <= 3 or hints.columns:
        raise FormatMismatch(f"expected the {_BOTH}", table, 0)
    edges = _Edges(table, top, hints, counts)
    if not edges.size and counts[1:] == [0] and len(table) == top:
        return edges.read(counts[0], _BOTH, Evidence.POSSIBLE)
    if not (edges.size or hints.format):
        raise FormatMismatch("no edges follow the counts", table, 0)
    if len(counts) == 1:
        return _with_one_count(edges, counts[0])
    if len(counts) == 3 and counts[0] == counts[1]:
        del counts[0]  # The rows, columns and entries of a square matrix.
    elif len(counts) == 3 and (edges.body.width > 2 or not edges.match(*counts[:2])):
        raise FormatMismatch(f"expected the {_BOTH}", table, 0)
    return _with_two_counts(edges, *counts[:2])


def _with_two_counts(edges: "_Edges", n: int, m: int) -> Fit:
    table, hints, two_lines = edges.table, edges.hints, edges.top == 2
    if not edges.match(n, m) and edges.match(m, n) and (two_lines or n > edges.highest + 1):
        n, m = m, n
    if edges.match(n, m):
        sure = edges.are_distinct() and (edges.are_within(n) or n not in edges.numbers)
        return edges.read(n, _BOTH, Evidence.CONFIRMED if sure else Evidence.LIKELY)
    if 2 < n < len(edges.body) == n + m and _Edges(table, len(table) - m, hints).match(n, m):
        message = f"{n:,} lines about the vertices come before the edges; keep only the edges"
        raise FormatMismatch(message, edges.body, 0, damaged=True)
    if two_lines and edges.are_within(n) and m < n + edges.base:  # The second line is a vertex.
        return _with_one_count(_Edges(table, 1, hints), n)
    # No edge has the vertex m, nor any near it, so m may be a count that is wrong.
    if hints.format or (edges.are_within(n) and m > n + 1 and 2 * edges.order > n):
        held = counted(edges.size, "edge")
        table.warn(f"it promises {m:,} edges, but has {held}; is the file cut short?", 0)
        return edges.read(n, _BOTH, Evidence.POSSIBLE)
    raise FormatMismatch("its first line does not count the rest", table, 0)


def _with_one_count(edges: "_Edges", n: int) -> Fit:
    table, forced = edges.table, edges.hints.format
    if len(edges.body) > edges.size and edges.order != n and not forced:
        raise FormatMismatch("its first line is one of several vertices without an edge", table, 0)
    if edges.size == n > 0:
        if edges.are_within(n) and edges.order < n:
            message = f"{n} may count the vertices or the edges; write both counts on this line"
            raise FormatMismatch(message, table, 0, damaged=True)
        return edges.read(edges.order, "number of edges")
    if edges.are_within(n) or edges.order == n or forced:
        return edges.read(n, "number of vertices")
    raise FormatMismatch("its first line does not count the rest", table, 0)


def _from_the_counts_on(table: Table) -> Table:
    """A title may stand above the counts, and so may a number of test cases or of colours."""
    table = table if _counts_in(table, 0) else without_prose(table)
    first, second = _counts_in(table, 0), _counts_in(table, 1)
    shaped = len(first) == 1 and len(second) == 2 and first[0] < second[0] and second[1] > 2
    if shaped and _Edges(table, 2, Hints()).match(*second):
        table.warn(f"{first[0]} is skipped, since the next line has the counts", 0)
        return table[1:]
    return table


def _counts_in(table: Table, row: int) -> list[int]:
    """The numbers in a row that holds nothing else. A row such as `5 -> 7` is an edge."""
    cells = table.row(row).cells if row < len(table) and table.widths[row] <= 6 else []
    text, labels = _LABEL.subn(" ", " ".join(cells))
    if table.separator in NOTATIONS and len(cells) > 1 and cells[0] and not labels:
        return []
    words = text.split()
    return [*map(int, words)] if all(re.fullmatch("[0-9]{1,18}", word) for word in words) else []


class _Edges:
    """The rows of a table from `top` on. They name `order` vertices, and hold `size` edges."""

    def __init__(self, table: Table, top: int, hints: Hints, counts: Sequence[int] = ()) -> None:
        self.table, self.top, self.hints = table, top, hints
        titled = with_header(table[top:], Hints())
        self._titles = titled.titles
        body = without_prose(titled.body, below_header=bool(self._titles))
        self.body = _one_edge_a_row(body, *counts[:2]) if len(counts) > 1 else body
        rows = np.stack([self.body.column(0), self.body.column(1)], axis=1)
        self._pairs = rows[rows[:, 1] != EMPTY].astype(np.int64)
        self.numbers = table.texts.wholes[table.texts.among(rows.ravel())]
        self.order, self.size = len(self.numbers), len(self._pairs)
        self.highest = int(self.numbers.max(initial=0))
        self.base = int(0 not in self.numbers)

    def are_distinct(self) -> bool:
        return bool(np.diff(np.sort(self._pairs[:, 0] << 32 | self._pairs[:, 1])).all())

    def are_within(self, n: int) -> bool:
        """Whether the vertices are among the first n numbers."""
        return bool((self.numbers >= 0).all()) and self.highest < n + self.base

    def match(self, n: int, m: int) -> bool:
        """Whether there can be n vertices and m edges, each listed once or in both directions."""
        named = (self.numbers < 0).all()
        if not (self.are_within(n) or self.order == n or (named and self.order < n)):
            return False
        return self.size == m or (self.size == 2 * m and not unanswered(self._pairs).any())

    def read(self, n: int, what: str, evidence: Evidence = Evidence.LIKELY) -> Fit:
        check_size(n, 0)
        unseen = range(self.base, self.base + n) if self.are_within(n) else range(0)
        if not unseen and self.order != n:
            self.table.warn(f"it counts {n:,} vertices, but {self.order:,} are named", 0)
        if not self.hints.format:
            self.table.warn(f"it is read as the {what}; if it is not, give --format edges", 0)
        return Fit(
            graph_of_rows(Titled(self.body, self._titles), Hints("counted"), unseen), evidence
        )


def _one_edge_a_row(body: Table, n: int, m: int) -> Table:
    """nauty's showg and listg fill each line with edges. METIS has as many numbers, on n lines."""
    filled = body.width > 4 and not (body.widths % 2).any() and len(body.cells) == 2 * m
    if not (filled and (len(body) < n or body.widths[:-1].min(initial=0) > 12)):
        return body
    lines = np.repeat(body.lines, body.widths // 2)
    return replace(body, widths=np.full(len(lines), 2), lines=lines)

"""An edge list below its counts: of the vertices, of the edges, or of both, on one or two lines.

    4 2
    1 2
    2 3

The vertices count from 0 if there is a vertex 0, and otherwise from 1.
"""

import re
from dataclasses import replace

import numpy as np

from cnfkit.graphs.formats.edges import graph_of_rows
from cnfkit.graphs.graph import check_size
from cnfkit.graphs.tables.fit import Evidence, Fit, Hints, Misfit
from cnfkit.graphs.tables.header import Headed, with_header
from cnfkit.graphs.tables.margins import without_prose
from cnfkit.graphs.tables.notations import NOTATIONS
from cnfkit.support.wording import counted
from cnfkit.text.table import EMPTY, Table

_LABEL = re.compile(r"\b(nodes|vertices|edges)\b ?[:=]?|\b[nm] ?[:=]|^[VE] ", re.IGNORECASE)


def fit(table: Table, hints: Hints) -> Fit:
    if not _counts_in(table, 0):
        table = without_prose(table)
    table = _below_other_numbers(table)
    counts, top = _counts_in(table, 0), 1
    if len(counts) == 1 and len(_counts_in(table, 1)) == 1 != len(_counts_in(table, 2)):
        counts, top = counts + _counts_in(table, 1), 2
    if not 1 <= len(counts) <= 3 or hints.columns:
        raise Misfit("expected the counts of vertices and edges", table, 0)
    if len(table) == top:
        if counts[1:] != [0]:
            raise Misfit("no edges follow the counts", table, 0)
        return _read(table, hints, Headed(table[:0], []), counts[0], None, Evidence.POSSIBLE)
    headed = with_header(table[top:], Hints())
    headed = headed._replace(body=without_prose(headed.body, below_header=bool(headed.titles)))
    if len(counts) > 1 and _has_several_edges_a_line(headed.body, *counts[:2]):
        headed = headed._replace(body=_two_a_row(headed.body))
    listed = _Listed(headed.body)
    if not (listed.size or hints.format):
        raise Misfit("no edges follow the counts", table, 0)
    if len(counts) == 3 and counts[0] == counts[1]:
        del counts[0]  # The rows, columns and entries of a square matrix.
    elif len(counts) == 3 and (headed.body.width > 2 or not listed.has(*counts[:2])):
        raise Misfit("expected the counts of vertices and edges", table, 0)
    n, m = counts[0], counts[1] if len(counts) > 1 else None
    if m is None:
        return _below_one_count(table, headed, listed, n, hints)
    if listed.has(n, m) or (listed.has(m, n) and (top == 2 or n > listed.highest + 1)):
        n = n if listed.has(n, m) else m
        sure = listed.is_simple and (listed.within(n) or n not in listed.numbers)
        return _read(
            table, hints, headed, n, listed, Evidence.CONFIRMED if sure else Evidence.LIKELY
        )
    if n > 2 and len(headed.body) == n + m > n and _Listed(headed.body[n:]).has(n, m):
        message = f"{n:,} lines about the vertices come before the edges; keep only the edges"
        raise Misfit(message, headed.body, 0, damaged=True)
    if top == 2 and listed.within(n) and m < n + listed.base:
        return _below_one_count(
            table, with_header(table[1:], Hints()), _Listed(table[1:]), n, hints
        )
    # No edge has the vertex m, nor any near it, so m is a count even if it is a wrong one.
    if hints.format or (listed.within(n) and m > n + 1 and 2 * listed.order > n):
        held = counted(listed.size, "edge")
        table.warn(f"it promises {m:,} edges, but {held} follow; is the file cut short?", 0)
        return _read(table, hints, headed, n, listed, Evidence.POSSIBLE)
    raise Misfit("its first line does not count the rest", table, 0)


def _below_other_numbers(table: Table) -> Table:
    """A number of test cases or of colours may stand above the two counts."""
    first, second = _counts_in(table, 0), _counts_in(table, 1)
    shaped = len(first) == 1 and len(second) == 2 and first[0] < second[0] and second[1] > 2
    if shaped and _Listed(table[2:]).has(*second):
        table.warn(f"{first[0]} is skipped, since the next line has the counts", 0)
        return table[1:]
    return table


def _has_several_edges_a_line(body: Table, n: int, m: int) -> bool:
    """nauty's showg and listg fill their lines. METIS has as many numbers, but n lines."""
    even = body.width > 4 and not (body.widths % 2).any()
    return even and len(body.cells) == 2 * m and (len(body) < n or body.widths[:-1].min() > 12)


def _two_a_row(body: Table) -> Table:
    lines = np.repeat(body.lines, body.widths // 2)
    return replace(body, widths=np.full(len(lines), 2), lines=lines)


def _counts_in(table: Table, row: int) -> list[int]:
    """The numbers in a row that holds nothing else. A row such as `5 -> 7` is an edge."""
    cells = table.row(row).cells if row < len(table) and table.widths[row] <= 6 else []
    text, labels = _LABEL.subn(" ", " ".join(cells))
    if table.separator in NOTATIONS and len(cells) > 1 and cells[0] and not labels:
        return []
    words = text.split()
    return [*map(int, words)] if all(re.fullmatch("[0-9]{1,18}", word) for word in words) else []


class _Listed:
    """What the rows below the counts hold."""

    def __init__(self, table: Table) -> None:
        rows = np.stack([table.column(0), table.column(1)], axis=1)
        self.numbers = table.texts.wholes[table.texts.among(rows.ravel())]
        self.order = len(self.numbers)
        self.highest = int(self.numbers.max(initial=0))
        self.base = int(0 not in self.numbers)
        self._edges = rows[rows[:, 1] != EMPTY]
        self.size = len(self._edges)

    @property
    def is_simple(self) -> bool:
        return bool(np.diff(np.sort(self._edges @ np.array([1 << 32, 1]))).all())

    def within(self, n: int) -> bool:
        """Whether the vertices are among the first n numbers."""
        return bool((self.numbers >= 0).all()) and self.highest < n + self.base

    def has(self, n: int, m: int) -> bool:
        """Whether there can be n vertices and m edges, each listed once or in both directions."""
        named = (self.numbers < 0).all()
        if not (self.within(n) or self.order == n or (named and self.order < n)):
            return False
        if self.size == 2 * m:
            there, back = (np.sort(self._edges @ np.array(k)) for k in ([1 << 32, 1], [1, 1 << 32]))
            return bool((there == back).all())
        return self.size == m


def _below_one_count(table: Table, headed: Headed, listed: _Listed, n: int, hints: Hints) -> Fit:
    if len(headed.body) > listed.size and listed.order != n and not hints.format:
        raise Misfit("its first line is one of several vertices without an edge", table, 0)
    if (listed.within(n) or listed.order == n) and n != listed.size:
        return _read(table, hints, headed, n, listed, Evidence.LIKELY)
    if listed.size == n > 0:
        if listed.within(n) and listed.order < n:
            raise Misfit(
                f"{n} may count the vertices or the edges; write both counts on this line",
                table,
                0,
                damaged=True,
            )
        return _read(table, hints, headed, listed.order, listed, Evidence.LIKELY, "number of edges")
    if hints.format:
        return _read(table, hints, headed, n, listed, Evidence.LIKELY)
    raise Misfit("its first line does not count the rest", table, 0)


def _read(
    table: Table,
    hints: Hints,
    headed: Headed,
    n: int,
    listed: _Listed | None,
    evidence: Evidence,
    what: str = "",
) -> Fit:
    check_size(n, 0)
    unseen = range(1, n + 1)
    if listed:
        unseen = range(listed.base, listed.base + n) if listed.within(n) else range(0)
        if not unseen and listed.order != n:
            table.warn(f"it counts {n:,} vertices, but {listed.order:,} are named", 0)
    one = table.widths[0] == 1 and len(table) - len(headed.body) == 1
    what = what or ("number of vertices" if one else "counts of vertices and edges")
    if not hints.format:
        table.warn(f"it is read as the {what}; if it is not, give --format edges", 0)
    return Fit(graph_of_rows(headed, Hints("counted"), unseen), evidence)

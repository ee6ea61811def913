"""An edge a row. A name alone is a vertex. With a header, the format is called `table`.

from,to,km
Bath,Ely,240
Ely,York,210
Wick
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.tables import doubts, refusals, titles
from cnfkit.graphs.read.tables.columns import choose_ends
from cnfkit.graphs.read.tables.fit import Evidence, Fit, FormatMismatch, Hints, shown
from cnfkit.graphs.read.tables.header import with_header
from cnfkit.graphs.read.tables.margins import without_prose
from cnfkit.graphs.read.tables.notations import COLON
from cnfkit.graphs.read.tables.vertices import graph_of_cells
from cnfkit.graphs.read.tables.weights import weights_in
from cnfkit.tables.table import EMPTY, Cells, Table
from cnfkit.tables.titled import Titled


def fit(table: Table, hints: Hints) -> Fit:
    titled = with_header(table, hints)
    if hints.format != "edges":
        titled = replace(titled, body=without_prose(titled.body, below_header=bool(titled.titles)))
    graph = graph_of_rows(titled, hints)
    graph.origin = graph.origin.in_format("table" if titled.titles else "edges")
    twins = next(titles.twins(titled.titles), None)
    named = hints.columns or (twins and titles.is_common(titled.titles[twins[0]]))
    return Fit(graph, Evidence.LIKELY if named else Evidence.POSSIBLE)


def graph_of_rows(titled: Titled, hints: Hints, unseen: Iterable[int] = ()) -> Graph:
    """The graph of a table in which every row is an edge or a vertex."""
    table = titled.body
    if table.separator == COLON and table.width > 2:
        raise FormatMismatch("a line lists several neighbours", table, int(table.widths.argmax()))
    ends = choose_ends(titled, hints)
    rows = np.stack([table.column(ends.tail), table.column(ends.head)], axis=1)
    doubts.blank_the_missing(table, rows)
    if (nameless := (rows[:, 0] == EMPTY) & (rows[:, 1] != EMPTY)).any():
        row = int(nameless.argmax())
        raise FormatMismatch(f"a name is missing in {shown(table, row)}", table, row, complete=True)
    refusals.refuse_lists(table, rows)
    if not (hints.format or hints.columns):
        refusals.require_edges(titled, rows)
    if hints.format != "edges" and len(table):
        doubts.blank_section_titles(table, rows)
        doubts.warn_of_strays(titled, rows, hints)
    is_edge = rows[:, 1] != EMPTY
    weights = weights_in(table, ends.weight)
    is_edge &= ~_absent(table, rows, is_edge & (weights.values == 0), weights.values)
    edges, values, lines = rows[is_edge], weights.values[is_edge], table.lines[is_edge]
    graph = graph_of_cells(table, rows.ravel(), edges, unseen=unseen, weights=values, lines=lines)
    graph.origin = replace(weights.noted_in(graph).origin, reading=ends.reading(titled))
    if not hints.format and _may_be_groups(titled, edges):
        graph.origin = replace(graph.origin, may_be_groups=True)
    return graph


def _absent(
    table: Table, rows: Cells, zero: NDArray[np.bool_], weights: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """A table that lists every pair with a 0 or a 1 is a matrix in another shape."""
    if not zero.any():
        return zero
    order = int(table.texts.among(rows.ravel()).sum())
    if order > 3 and 2 * len(rows) >= order * (order - 1) and np.isin(weights, (0, 1)).all():
        table.warn("every pair is listed, so one that is marked 0 is no edge", int(zero.argmax()))
        return zero
    table.warn("an edge of weight 0 is an edge like any other", int(zero.argmax()))
    return np.zeros_like(zero)


def _may_be_groups(titled: Titled, edges: Cells) -> bool:
    """Whether the columns list different things, as students and their exams."""
    texts = titled.body.texts
    tails = texts.among(edges[:, 0])
    if tails.sum() < 2 or tails[edges[:, 1]].any() or any(titles.twins(titled.titles)):
        return False
    return bool(titled.titles) or (len(edges) > 4 and bool(texts.words[edges].any()))

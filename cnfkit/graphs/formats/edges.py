"""An edge a row. A name alone is a vertex. With a header, the format is called `table`.

from,to,km
Bath,Ely,240
Ely,York,210
Wick
"""

from collections.abc import Iterable

import numpy as np

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.tables import doubts, refusals, titles
from cnfkit.graphs.tables.columns import choose_ends
from cnfkit.graphs.tables.fit import Evidence, Fit, Hints, Misfit, shown
from cnfkit.graphs.tables.header import Headed, with_header
from cnfkit.graphs.tables.margins import without_prose
from cnfkit.graphs.tables.notations import COLON
from cnfkit.graphs.tables.vertices import graph_of_cells
from cnfkit.text.table import EMPTY, Table


def fit(table: Table, hints: Hints) -> Fit:
    headed = with_header(table, hints)
    if hints.format != "edges":
        headed = headed._replace(body=without_prose(headed.body))
    graph = graph_of_rows(headed, hints)
    graph.origin = graph.origin.in_format("table" if headed.titles else "edges")
    named = hints.columns or any(titles.twins(headed.titles))
    return Fit(graph, Evidence.LIKELY if named else Evidence.POSSIBLE)


def graph_of_rows(headed: Headed, hints: Hints, unseen: Iterable[int] = ()) -> Graph:
    """The graph of a table in which every row is an edge or a vertex."""
    table = headed.body
    if table.separator == COLON and table.width > 2:
        raise Misfit("a line lists several neighbours", table, int(table.widths.argmax()))
    ends = choose_ends(headed, hints)
    rows = np.stack([table.column(ends.tail), table.column(ends.head)], axis=1)
    doubts.blank_the_missing(table, rows)
    if (nameless := (rows[:, 0] == EMPTY) & (rows[:, 1] != EMPTY)).any():
        row = int(nameless.argmax())
        raise Misfit(f"a name is missing in {shown(table, row)}", table, row, complete=True)
    refusals.refuse_lists(table, rows)
    if not (hints.format or hints.columns):
        refusals.require_edges(headed, rows)
    if hints.format != "edges" and len(table):
        doubts.blank_section_titles(table, rows)
        doubts.warn_of_strays(headed, rows, hints)
    is_edge = rows[:, 1] != EMPTY
    weights = np.empty(0)
    if ends.weight is not None:
        weights = _weights(table, ends.weight, is_edge)
    return graph_of_cells(
        table,
        rows.ravel(),
        rows[is_edge],
        unseen=unseen,
        weights=weights,
        lines=table.lines[is_edge],
    )


def _weights(table: Table, column: int, is_edge: np.ndarray) -> np.ndarray:
    cells = table.column(column)
    weights = table.texts.numbers[cells]
    if (zero := (weights == 0) & is_edge).any():
        table.warn("an edge of weight 0 is an edge like any other", int(zero.argmax()))
    return np.asarray(weights[is_edge])

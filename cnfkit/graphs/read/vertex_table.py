"""A table beside a graph, in which each row is about a vertex.

exam,weight
Maths,3
Art,1.5
"""

import re
from collections.abc import Callable
from math import isfinite
from typing import NamedTuple

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import shown
from cnfkit.graphs.read.tables.margins import MARGIN
from cnfkit.graphs.read.tables.weights import doubt_of_commas, weights_in
from cnfkit.support.errors import InputError, warn
from cnfkit.text.source import PathName, Source
from cnfkit.text.table import Table, trimmed
from cnfkit.text.tables import read_table

_COLOR = re.compile("colou?r|slot|period", re.IGNORECASE)
_JSON = re.compile(r"""\s*(\[\s*)?\{\s*("[^"\n]*"|'[^'\n]*'|[0-9]+)\s*:""")


class VertexTable(NamedTuple):
    """`vertices` has the vertex of each row of the `body`. `titles` is empty without a header."""

    titles: list[str]
    body: Table
    vertices: list[int]

    @classmethod
    def of(cls, table: Table, graph: Graph, has_titles: Callable[[Table], bool]) -> "VertexTable":
        """The first row is a header if it names no vertex, and `has_titles` holds of the table."""
        table = _with_vertices_first(_below_captions(table, graph), graph)
        header = table.row(0).cells if len(table) else []
        if not header or _name(header[0], graph) in graph.numbers or not has_titles(table):
            header = []
        body, vertices = table[bool(header) :], []
        for row, cell in enumerate(body.texts.of(body.column(0))):
            try:
                vertices.append(graph.number_of(_name(cell, graph)))
            except InputError as error:
                raise body.error(error.fact, row) from None
        return cls(header, body, vertices)


def open_table(path: PathName, text_encoding: str | None) -> Source:
    """The source of such a table. A dictionary in its place is refused."""
    source = Source(path, text_encoding)
    if _JSON.match(source.opening()):
        raise source.error("this looks like JSON; write a table with a row for each vertex")
    return source


def read_weights(path: PathName, graph: Graph, *, text_encoding: str | None = None) -> Graph:
    """The graph with weights on its vertices, from rows of a vertex and its weight."""
    table = read_table(open_table(path, text_encoding))
    header, body, vertices = VertexTable.of(table, graph, _has_titles_of_weights)
    if not len(body):
        raise table.error("it has no weights; is it empty?")
    titled = [i for i, title in enumerate(header) if i and title.casefold() == "weight"]
    titled = titled or [i for i, title in enumerate(header) if i and titles.is_weight(title)]
    if body.width > 2 and len(titled) != 1:
        raise body.error("expected a vertex and a weight, or a column with the title 'weight'", 0)
    column = titled[0] if titled else 1
    weights: dict[str, float] = {}
    for row, weight in enumerate(weights_in(body, column).tolist()):
        name = graph.names[vertices[row]]
        if not isfinite(weight):
            raise body.error(f"expected a number as the weight of {name!r}", row)
        if weights.setdefault(name, weight) != weight:
            raise body.error(f"{name!r} has a second weight", row)
    if doubt := doubt_of_commas(body, column):
        warn(doubt)
    return graph.with_weights(weights)


def _below_captions(table: Table, graph: Graph) -> Table:
    """Rows above a header such as `exam,slots` are skipped, unless one of them has a vertex."""
    for row, (_, cells) in enumerate(table[:MARGIN].rows()):
        if _name(cells[0], graph) in graph.numbers:
            break
        if len(cells) > 1 and any(map(titles.is_vertex, cells)):
            if row:
                table.warn(f"{shown(table, 0)} is skipped, as a title", 0)
            return table[row:]
    return table


def _with_vertices_first(table: Table, graph: Graph) -> Table:
    """Move the vertices' column to the front. Row numbers that stood there are dropped."""
    if len(table) < 2:
        return table
    header, body = table.row(0).cells, table[1:]

    def has_vertices(column: int) -> bool:
        cells = body.texts.of(body.column(column))
        return 2 * sum(_name(cell, graph) in graph.numbers for cell in cells) >= len(cells)

    if _name(header[0], graph) in graph.numbers:
        return table
    indexed = titles.is_index(header[0]) and (body.texts.wholes[body.column(0)] >= 0).all()
    columns = [i for i, title in enumerate(header[:50]) if titles.is_vertex(title)]
    if indexed:
        columns += [0] if len(header) < 3 else [0, 1]
    elif not (titles.is_weight(header[0]) or _COLOR.search(header[0])):
        columns.insert(0, 0)
    if not (first := next(filter(has_vertices, columns), 0)):
        return table
    others = [i for i in range(int(indexed), table.width) if i != first]
    rows = (
        (line, trimmed(cells[i] if i < len(cells) else "" for i in [first, *others]))
        for line, cells in table.rows()
    )
    return Table.of((row for row in rows if row[1]), table.source, table.separator)


def _has_titles_of_weights(table: Table) -> bool:
    cells = table.row(0).cells
    return len(cells) > 1 and all(any(map(str.isalpha, cell)) for cell in cells[1:])


def _name(cell: str, graph: Graph) -> str:
    """`--csv` puts an apostrophe before some names, and pandas may write 2 as 2.0."""
    spellings = cell, cell.removeprefix("'"), cell.removesuffix(".0"), cell.removesuffix(":")
    return next((name for name in spellings if name in graph.numbers), cell)

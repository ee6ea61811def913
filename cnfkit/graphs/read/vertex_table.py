"""A table beside a graph, in which each row is about a vertex.

exam,weight
Maths,3
Art,1.5
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from math import isfinite

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import shown
from cnfkit.graphs.read.tables.margins import MARGIN
from cnfkit.graphs.read.tables.weights import weights_in
from cnfkit.support.errors import InputError, warn
from cnfkit.support.wording import counted
from cnfkit.tables.files import read_table
from cnfkit.tables.table import Table
from cnfkit.tables.titled import Titled
from cnfkit.text.source import PathName, Source

_COLOR = re.compile("colou?r|slot|period", re.IGNORECASE)
_JSON = re.compile(r"""\s*(\[\s*)?\{\s*("[^"\n]*"|'[^'\n]*'|[0-9]+)\s*:""")


@dataclass(frozen=True, eq=False, kw_only=True)
class VertexTable(Titled):
    """The column `names` has the `vertices`. The `others` say something about them."""

    names: int
    others: list[int]
    vertices: list[int]

    @classmethod
    def of(cls, table: Table, graph: Graph, has_titles: Callable[[Table], bool]) -> "VertexTable":
        """The first row is a header if it names no vertex, and `has_titles` holds of the table."""
        table = _below_captions(table, graph)
        names, others = _columns(table, graph)
        top = table.row(0).cells if len(table) else []
        is_header = top and (
            names or (_name(top[0], graph) not in graph.numbers and has_titles(table))
        )
        body, vertices = table[bool(is_header) :], []
        for row, cell in enumerate(body.texts.of(body.column(names))):
            try:
                vertices.append(graph.number_of(_name(cell, graph)))
            except InputError as error:
                raise body.error(error.fact, row) from None
        header, line = (top, int(table.lines[0])) if is_header else ([], 0)
        return cls(body, header, line, names=names, others=others, vertices=vertices)


def open_table(path: PathName, text_encoding: str | None) -> Source:
    """The source of such a table. A dictionary in its place is refused."""
    source = Source(path, text_encoding)
    if _JSON.match(source.opening()):
        raise source.error("this looks like JSON; write a table with a row for each vertex")
    return source


def read_weights(path: PathName, graph: Graph, *, text_encoding: str | None = None) -> Graph:
    """The graph with weights on its vertices, from rows of a vertex and its weight."""
    cells = read_table(open_table(path, text_encoding))
    table = VertexTable.of(cells, graph, _has_titles_of_weights)
    body, columns = table.body, table.others or [1]
    if not len(body):
        raise table.error("it has no weights; is it empty?")
    titled = [c for c in columns if table.title(c).casefold() == "weight"]
    titled = titled or [c for c in columns if titles.is_weight(table.title(c))]
    if len(titled) != 1 and any(body.column(c).any() for c in columns[1:]):
        raise body.error("expected a vertex and a weight, or a column with the title 'weight'", 0)
    column = (titled or columns)[0]
    values, doubt, _ = weights_in(body, column)
    weights: dict[str, float] = {}
    for row, weight in enumerate(values.tolist()):
        name = graph.names[table.vertices[row]]
        if not isfinite(weight):
            raise body.error(f"expected a number as the weight of {name!r}", row)
        if weights.setdefault(name, weight) != weight:
            raise body.error(f"{name!r} has a second weight", row)
    if doubt:
        warn(doubt)
    summary = f"weights ({{weight}}) of {counted(len(weights), 'vertex', 'vertices')} ({{vertex}})"
    reading = table.reading(summary, vertex=table.names, weight=column)
    return graph.with_weights(weights).beside(reading)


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


def _columns(table: Table, graph: Graph) -> tuple[int, list[int]]:
    """The vertices' column, and the others. Row numbers at the front are neither."""
    every = range(table.width)
    if len(table) < 2 or _name((header := table.row(0).cells)[0], graph) in graph.numbers:
        return 0, [*every[1:]]
    body = table[1:]

    def has_vertices(column: int) -> bool:
        cells = body.texts.of(body.column(column))
        return 2 * sum(_name(cell, graph) in graph.numbers for cell in cells) >= len(cells)

    indexed = titles.is_index(header[0]) and (body.texts.wholes[body.column(0)] >= 0).all()
    columns = [i for i, title in enumerate(header[:50]) if titles.is_vertex(title)]
    if indexed:
        columns += [0] if len(header) < 3 else [0, 1]
    elif not (titles.is_weight(header[0]) or _COLOR.search(header[0])):
        columns.insert(0, 0)
    names = next(filter(has_vertices, columns), 0)
    return names, [c for c in every[int(indexed) :] if c != names]


def _has_titles_of_weights(table: Table) -> bool:
    cells = table.row(0).cells
    return len(cells) > 1 and all(any(map(str.isalpha, cell)) for cell in cells[1:])


def _name(cell: str, graph: Graph) -> str:
    """`--csv` puts an apostrophe before some names, and pandas may write 2 as 2.0."""
    spellings = cell, cell.removeprefix("'"), cell.removesuffix(".0"), cell.removesuffix(":")
    return next((name for name in spellings if name in graph.numbers), cell)

"""Reading which colours the vertices may take. Each of these three tables says the same:

Maths,Mon,Tue        exam,slots           exam,Mon,Tue
Art,Tue              Maths,Mon; Tue       Maths,x,x
                     Art,Tue              Art,,x
"""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.vertex_table import VertexTable, open_table
from cnfkit.problems.coloring.read import allowed_columns as columns
from cnfkit.problems.coloring.rules import MAX_COLOR, Label
from cnfkit.support.registry import unknown_name
from cnfkit.support.wording import counted
from cnfkit.tables import delimited
from cnfkit.tables.cells import folded, tick
from cnfkit.tables.files import read_table
from cnfkit.tables.reading import Reading
from cnfkit.tables.table import Table
from cnfkit.text.source import PathName, Source

_WHOLE = re.compile(r"[-+]?\d{1,18}(\.0+)?|\d(\.\d{1,20})?[eE]\+0\d")
_NEGATED = re.compile(r"(not|(any |all )?(except|but))\s|[!~]", re.IGNORECASE)
_COLON = re.compile(r'("[^"]*"|[^",;|\t:]{1,200}):(?:\s+(.*))?')


class AllowedTable(NamedTuple):
    allowed: dict[str, list[Label]]
    palette: Sequence[str] | None
    reading: Reading


def read_allowed(
    path: PathName,
    graph: Graph,
    *,
    palette: Sequence[str] | None = None,
    sheet: str | None = None,
    text_encoding: str | None = None,
) -> tuple[dict[str, list[Label]], Sequence[str] | None]:
    """Returns the colours by vertex, and the palette if they are names.

    Without a `palette`, it has the names in the order in which they first appear.
    """
    return read_allowed_table(open_table(path, text_encoding), graph, palette, sheet)[:2]


def read_allowed_table(
    source: Source, graph: Graph, palette: Sequence[str] | None, sheet: str | None
) -> AllowedTable:
    cells = _without_marks(read_table(source, sheet, partial(_splitter_for, graph)), graph)
    table = VertexTable.of(cells, graph, partial(columns.has_titles, graph))
    body, vertices = table.body, table.vertices
    if ticked := columns.is_ticked(table, table.others):
        used = [c for c in table.others if table.title(c)]
        rows = [[table.title(c) for c in used if tick(row.cells[c])] for row in table.rows]
        listed = [*map(table.title, used)]
    else:
        used, rows = columns.listed_colors(table, palette or ())
        listed = list(dict.fromkeys(name for row in rows for name in row))
    source.warn_of_guessed_names(listed)
    numbered = palette is None and all(map(_WHOLE.fullmatch, listed))
    known, blanks = set(palette or listed), False
    allowed: dict[str, list[Label]] = {}
    for row, (vertex, colors) in enumerate(zip(vertices, rows, strict=True)):
        if colors or ticked:
            allowed.setdefault(graph.names[vertex], [])
        elif not blanks:
            blanks = True
            body.warn(
                f"a vertex without a colour in its row, such as {graph.names[vertex]!r}, is free",
                row,
            )
        for color in colors:
            if color not in known:
                raise body.error(unknown_name("colour", color, list(palette or ())), row)
            if numbered and not (1 <= float(color) <= MAX_COLOR and float(color).is_integer()):
                raise body.error(f"colours count from 1 to {MAX_COLOR:,}, so {color} is none", row)
            label = int(float(color)) if numbered else color
            allowed[graph.names[vertex]].append(label)
    _warn_of_guesses(body, graph, vertices, [] if numbered or palette else listed)
    summary = f"{counted(len(listed), 'colour')} ({{colors}}) for " * bool(used)
    summary += f"{counted(len(allowed), 'vertex', 'vertices')} ({{vertex}})"
    reading = table.reading(summary, vertex=table.names, colors=used)
    return AllowedTable(allowed, None if numbered else palette or listed, reading)


def _splitter_for(graph: Graph, lines: list[str]) -> delimited.Splitter:
    """As for any table, unless every line is like `Maths: Mon, Tue`, or like `Maths,Mon;Tue`."""
    matches = [_COLON.fullmatch(line.strip()) for line in lines]
    if not (matches and all(matches)):
        splitter = delimited.splitter_for(lines)
        heads = [line.partition(",") for line in lines]
        if splitter.separator in ";|" and all(head in graph.numbers for head, _, _ in heads):
            return delimited.splitter_for([head + comma for head, comma, _ in heads])
        return splitter
    inner = delimited.splitter_for([match[2] for match in matches if match and match[2]])

    def split(line: str) -> list[str]:
        match = _COLON.fullmatch(line.strip())
        return [match[1].strip('" '), *inner.split(match[2] or "")] if match else inner.split(line)

    return delimited.Splitter(inner.separator, split)


def _without_marks(table: Table, graph: Graph) -> Table:
    """COLOR02's lines `f VERTEX COLOURS` may stand in a file of their own."""
    marks = set(table.texts.of(table.column(0)))
    if "f" not in marks or not marks <= {"c", "f"} or "f" in graph.numbers:
        return table
    rows = ((line, cells[1:]) for line, cells in table.rows() if cells[0] == "f" and cells[1:])
    return Table.of(rows, table.source, table.separator)


def _warn_of_guesses(body: Table, graph: Graph, vertices: list[int], names: list[str]) -> None:
    if not len(body):
        body.warn("it has no rows, so every vertex is free")
    firsts: dict[int, int] = {}
    for row in (row for row, v in enumerate(vertices) if firsts.setdefault(v, row) != row):
        name = graph.names[vertices[row]]
        body.warn(f"a vertex with several rows, such as {name!r}, may take the colours of any", row)
        break
    spellings: dict[str, str] = {}
    for name in names:
        if (first := spellings.setdefault(_key(name), name)) != name:
            body.warn(f"{first!r} and {name!r} are read as two colours")
            break
    for name in names:
        parts = re.split(r"\s*(?:[/&+]|\band\b)\s*", name)
        if _NEGATED.match(name) or (
            parts[1:] and not spellings.keys().isdisjoint(map(_key, parts))
        ):
            body.warn(f"{name!r} is read as the name of one colour; list those allowed, with ';'")
            break
    digits = [name for name in names if not any(map(str.isalpha, name))]
    if 0 < len(digits) < len(names):
        word = next(name for name in names if name not in digits)
        body.warn(f"{digits[0]!r} and {word!r} are each read as the name of a colour")
    elif ranges := [name for name in digits if re.fullmatch(r"[0-9]+(-|\.\.)[0-9]+", name)]:
        body.warn(f"{ranges[0]!r} is read as the name of one colour, and not as a range")


def _key(name: str) -> str:
    return folded(name).replace(" ", "")

"""An adjacency matrix, with or without labels. An entry that is not 0 or empty is an edge.

    ,Oak,Elm,Ash
    Oak,0,1,1
    Elm,1,0,0
    Ash,1,0,0

If its rows and its columns are different things, the graph is bipartite.
"""

import re
from dataclasses import replace

import numpy as np

from cnfkit.graphs.graph import simple_graph
from cnfkit.graphs.read.formats.bipartite import named, two_sided
from cnfkit.graphs.read.formats.neighbours import unanswered
from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import Evidence, Fit, FormatMismatch, Hints, shown
from cnfkit.graphs.read.tables.grids import Grid, are_default, grids
from cnfkit.graphs.read.tables.margins import MARGIN
from cnfkit.tables.table import Table

_INFINITE = re.compile(r"9{2,}|10{3,}|32767|65535|2147483647|4294967295|9223372036854775808")


def fit(table: Table, hints: Hints) -> Fit:
    if hints.columns:
        raise FormatMismatch("--columns is not for a matrix", table)
    if not (hints.format or _is_worth_cutting(table)):
        raise FormatMismatch("the matrix is not square", table)
    faults = []
    # Even if the user says that it is a matrix, a cut that speaks for itself comes first.
    for forced in sorted({False, bool(hints.format)}):
        for grid in grids(table):
            try:
                found = _graph(grid, forced)
            except FormatMismatch as fault:
                faults.append(fault)
                continue
            if table.texts.words[table[: len(grid.above)].cells].any():
                table.warn(f"{shown(table, 0)} is skipped, as the title of the matrix", 0)
            counting = bool(((grid.values > 0) & (grid.values % 1 == 0)).all())
            found.graph.attributes = replace(found.graph.attributes, weights_count=counting)
            return found
    faults.sort(key=lambda fault: not fault.damaged)
    raise next(iter(faults), FormatMismatch("expected rows of numbers, all equally long", table))


def _is_worth_cutting(table: Table) -> bool:
    """A quick look: a long table can be a matrix only if many of its cells are 0, 1 or a mark."""
    if len(table) <= table.width + 2 * MARGIN or table.width == 1:
        return True
    sample = table[MARGIN : MARGIN + 200]
    numbers = table.texts.numbers[sample.column(1)]
    return bool(4 * (np.isnan(numbers) | (numbers == 0) | (numbers == 1)).sum() > len(sample))


def _graph(grid: Grid, forced: bool) -> Fit:
    rows, columns = grid.row_labels, grid.column_labels
    height, width = grid.shape
    row_of = {_folded(label): index for index, label in enumerate(rows)}
    order = [row_of.get(_folded(label), -1) for label in columns]
    if rows and sorted(order) == [*range(height)]:
        grid.places[:, 1] = np.array(order)[grid.places[:, 1]]
        return _square(
            grid, rows, certain=forced or bool(grid.body.texts.words[grid.body.cells[0]])
        )
    given = [labels for labels in (rows, columns) if not are_default(labels)]
    lone_side = not columns and height == width > 4 and grid.is_hollow
    if (
        any(label[:1] in "-0123456789" for side in given for label in side[:1])
        and not lone_side
        and not (rows and columns and any(not label[:1].isdigit() for label in columns))
    ):
        raise FormatMismatch("expected rows of numbers, all equally long", grid.body)
    if len(given) == 2 and (shared := sum(index >= 0 for index in order)):
        odd = columns[order.index(-1)] if -1 in order else next(r for r in rows if r not in columns)
        message = f"the matrix has a row or a column for {odd!r}, but not both"
        raise FormatMismatch(message, grid.body, damaged=2 * shared > min(height, width) > 2)
    if height == width and len(given) < 2:
        return _square(grid, next(iter(given), rows or columns), certain=forced)
    return _rectangular(grid, len(given) == 2, forced)


def _folded(label: str) -> str:
    """R turns the label `New York` of a column into `New.York`, and `1` into `X1`.

    Case counts only in single letters, where `A` and `a` are likely to be two things.
    """
    plain = re.sub(r"^X(?=[0-9])|(?<=[0-9])\.0$", "", label).replace(" ", ".").replace("-", ".")
    return plain.casefold() if len(plain) > 1 else plain


def _square(grid: Grid, names: list[str], *, certain: bool) -> Fit:
    """Unless it is `certain` to be a matrix, its entries must be too regular for an edge list."""
    grid = _without_filler(grid)
    body, order, symmetric = grid.body, grid.shape[0], grid.is_symmetric()
    signs = symmetric + grid.is_hollow + grid.is_binary
    if not certain:
        plain = not (grid.row_labels or grid.column_labels)
        by_number = bool(grid.row_labels and grid.column_labels)
        needed = (
            1 if (order > 4 and not by_number) or (plain and (order > 3 or grid.is_binary)) else 2
        )
        signs *= plain or order > 4 or grid.is_hollow
        # Fractions in the first two columns are no names of vertices.
        signs += plain and grid.is_hollow and bool((grid.values[grid.places[:, 1] < 2] % 1).any())
        if order < 3 or signs < needed or not (len(grid.places) or plain):
            raise FormatMismatch("the matrix is not symmetric", body)
    if not symmetric:
        _warn_of_one_way(grid, names)
    if (grid.values == -1).any():
        body.warn("an entry of -1 is read as an edge; for no edge, write 0")
    return Fit(simple_graph(order, grid.places, names or None, body.source, weights=grid.values))


def _without_filler(grid: Grid) -> Grid:
    """In a matrix of distances that has no 0, an entry such as 999 or -1 stands for no edge."""
    order, off_diagonal = grid.shape[0], grid.places[:, 0] != grid.places[:, 1]
    values = np.unique(grid.values[off_diagonal])
    if off_diagonal.sum() < order * (order - 1) or len(values) < 2:
        return grid
    if values[0] == -1 and values[1] > 0:
        filler = values[0]
    elif _INFINITE.fullmatch(f"{values[-1]:.0f}") and values[-1] > 2 * values[-2]:
        filler = values[-1]
    else:
        return grid
    kept = grid.values != filler
    row, column = grid.places[np.argmax(~kept & off_diagonal)]
    entry = grid.body.row(row).cells[column + bool(grid.row_labels)]
    grid.body.warn(f"no entry is 0 but on the diagonal, so {entry!r} is read as no edge", row)
    return grid._replace(places=grid.places[kept], values=grid.values[kept])


def _warn_of_one_way(grid: Grid, names: list[str]) -> None:
    u, v = grid.places.T
    lacking = unanswered(grid.places)
    if lacking.any() and not ((u <= v).all() or (u >= v).all()):
        row, column = grid.places[lacking.argmax()].tolist()
        a, b = (names[i] if names else i + 1 for i in (row, column))
        message = f"the matrix joins {a} to {b}, but not {b} to {a}; one entry makes an edge"
        grid.body.warn(message, row)


def _rectangular(grid: Grid, labelled: bool, forced: bool) -> Fit:
    body, rows, columns = grid.body, grid.row_labels, grid.column_labels
    height, width = grid.shape
    if not forced:
        _require_two_sides(grid, labelled)
    if not labelled:
        body.warn(
            f"the matrix has {height:,} rows and {width:,} columns, so they are read as the two "
            "sides of a bipartite graph"
        )
        rows = named("row", rows or range(1, height + 1))
        columns = named("column", columns or range(1, width + 1))
    graph = two_sided(rows, columns, grid.places, body.source, grid.values)
    graph.origin = replace(graph.origin, may_be_groups=labelled and not forced)
    return Fit(graph, Evidence.LIKELY)


def _require_two_sides(grid: Grid, labelled: bool) -> None:
    (height, width), (u, v), columns = grid.shape, grid.places.T, grid.column_labels
    sparse = labelled and width > 2 and 4 * len(u) < 3 * height * width
    edge_titles = any(map(titles.is_weight, columns)) or (
        width < 4 - labelled and any(titles.twins(columns))
    )
    small = height < 2 or 2 * len(u) < height or (width < 3 and not labelled)
    if edge_titles or small or not (grid.is_binary or sparse):
        raise FormatMismatch("the matrix is not square", grid.body)
    if not labelled and grid.is_symmetric() and grid.is_hollow:
        doubt = "a square matrix that is cut short"
    elif (height > 2 and (np.bincount(v, minlength=width) == 2).all()) or (
        not labelled and (np.bincount(u, minlength=height) == 2).all()
    ):
        doubt = "an incidence matrix, which is not read"
    else:
        return
    raise FormatMismatch(
        f"with {height:,} rows and {width:,} columns it may be {doubt}; if the rows and the "
        "columns are the two sides of a bipartite graph, give --format matrix",
        grid.body,
        damaged=True,
    )

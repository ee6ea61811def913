"""An adjacency matrix, with or without labels. An entry that is not 0 or empty is an edge.

    ,Oak,Elm,Ash
    Oak,0,1,1
    Elm,1,0,0
    Ash,1,0,0

If its rows and its columns are different things, the graph is bipartite.
"""

import re

import numpy as np

from cnfkit.graphs.building import simple_graph
from cnfkit.graphs.formats.bipartite import named, two_sided
from cnfkit.graphs.formats.neighbours import unanswered
from cnfkit.graphs.tables import titles
from cnfkit.graphs.tables.fit import Evidence, Fit, Hints, Misfit, shown
from cnfkit.graphs.tables.grids import Grid, are_default, grids
from cnfkit.text.table import Table


def fit(table: Table, hints: Hints) -> Fit:
    if hints.columns:
        raise Misfit("--columns is not for a matrix", table)
    faults = []
    # Even if the user says that it is a matrix, a cut that speaks for itself comes first.
    for forced in sorted({False, bool(hints.format)}):
        for grid in grids(table):
            try:
                found = _graph(grid, forced)
            except Misfit as fault:
                faults.append(fault)
                continue
            if table.texts.words[table[: len(grid.above)].cells].any():
                table.warn(f"{shown(table, 0)} is skipped, as the title of the matrix", 0)
            return found
    faults.sort(key=lambda fault: not fault.damaged)
    raise next(iter(faults), Misfit("expected rows of numbers, all equally long", table))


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
    if any(label[:1] in "-0123456789" for side in given for label in side[:1]) and not (
        rows and columns and any(not label[0].isdigit() for label in columns)
    ):
        raise Misfit("expected rows of numbers, all equally long", grid.body)
    if len(given) == 2 and (shared := sum(index >= 0 for index in order)):
        odd = columns[order.index(-1)] if -1 in order else next(r for r in rows if r not in columns)
        message = f"the matrix has a row or a column for {odd!r}, but not both"
        raise Misfit(message, grid.body, damaged=2 * shared > min(height, width) > 2)
    if height == width and len(given) < 2:
        return _square(grid, next(iter(given), rows or columns), certain=forced)
    return _rectangular(grid, len(given) == 2, forced)


def _folded(label: str) -> str:
    """R turns the label `New York` of a column into `New.York`, and `1` into `X1`."""
    return re.sub(r"^X(?=[0-9])|(?<=[0-9])\.0$", "", label).replace(" ", ".").replace("-", ".")


def _square(grid: Grid, names: list[str], *, certain: bool) -> Fit:
    """Unless it is `certain` to be a matrix, its entries must be too regular for an edge list."""
    body, order, symmetric = grid.body, grid.shape[0], grid.is_symmetric()
    signs = symmetric + grid.is_hollow + grid.is_binary
    if not certain:
        plain = not (grid.row_labels or grid.column_labels)
        by_number = bool(grid.row_labels and grid.column_labels)
        needed = (
            1 if (order > 4 and not by_number) or (plain and (order > 3 or grid.is_binary)) else 2
        )
        signs *= plain or order > 4 or grid.is_hollow
        if order < 3 or signs < needed or not (len(grid.places) or plain):
            raise Misfit("the matrix is not symmetric", body)
    if not symmetric:
        _warn_of_one_way(grid, names)
    if (grid.values == -1).any():
        body.warn("an entry of -1 is read as an edge; for no edge, write 0")
    return Fit(simple_graph(order, grid.places, names or None, body.source, weights=grid.values))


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
    return Fit(two_sided(rows, columns, grid.places, body.source, grid.values), Evidence.LIKELY)


def _require_two_sides(grid: Grid, labelled: bool) -> None:
    (height, width), (u, v), columns = grid.shape, grid.places.T, grid.column_labels
    sparse = labelled and width > 2 and 4 * len(u) < 3 * height * width
    edge_titles = any(map(titles.is_weight, columns)) or (
        width < 4 - labelled and any(titles.twins(columns))
    )
    small = height < 2 or 2 * len(u) < height or (width < 3 and not labelled)
    if edge_titles or small or not (grid.is_binary or sparse):
        raise Misfit("the matrix is not square", grid.body)
    if not labelled and grid.is_symmetric() and grid.is_hollow:
        doubt = "a square matrix that is cut short"
    elif (height > 2 and (np.bincount(v, minlength=width) == 2).all()) or (
        not labelled and (np.bincount(u, minlength=height) == 2).all()
    ):
        doubt = "an incidence matrix, which is not read"
    else:
        return
    raise Misfit(
        f"with {height:,} rows and {width:,} columns it may be {doubt}; if the rows and the "
        "columns are the two sides of a bipartite graph, give --format matrix",
        grid.body,
        damaged=True,
    )

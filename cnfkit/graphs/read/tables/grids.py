"""The ways to cut a table into a title, labels and the entries of a matrix."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.read.tables.margins import MARGIN
from cnfkit.graphs.read.tables.notations import NOTATIONS
from cnfkit.tables.cells import tick
from cnfkit.tables.table import EMPTY, Table

_INFINITY = ("inf", "infinity", "∞")
_DEFAULT_LABEL = re.compile(r"[VX]?([0-9]{1,9})")


class Grid(NamedTuple):
    """`places` has the row and the column of each entry that is not 0. Labels may be missing."""

    above: Table
    body: Table
    row_labels: list[str]
    column_labels: list[str]
    shape: tuple[int, int]
    places: NDArray[np.intp]
    values: NDArray[np.float64]

    @property
    def is_binary(self) -> bool:
        return bool((self.values == 1).all())

    @property
    def is_hollow(self) -> bool:
        """Whether the diagonal is all 0."""
        return bool((self.places[:, 0] != self.places[:, 1]).all())

    def is_symmetric(self) -> bool:
        """Whether it is, as far as it has both rows and columns."""
        order = min(self.shape)
        inside = (self.places < order).all(axis=1)
        (u, v), values = self.places[inside].T, self.values[inside]
        there, back = u * order + v, v * order + u
        mirror = np.argsort(back)
        ours = np.argsort(there)
        return bool((there[ours] == back[mirror]).all() and (values[ours] == values[mirror]).all())


def grids(table: Table) -> Iterator[Grid]:
    """Those that skip the least come first, and among them those with labels on both sides."""
    table = _spelt_out(table)
    values = table.texts.numbers.copy()
    for cell in np.flatnonzero(np.isnan(values)).tolist():
        mark = False if table.texts[cell].casefold() in _INFINITY else tick(table.texts[cell])
        values[cell] = np.nan if mark is None else mark
    for top in range(min(len(table), MARGIN)):
        for has_header, has_labels in (True, True), (False, False), (True, False), (False, True):
            header, body = table.row(top).cells * has_header, table[top + has_header :]
            grid = len(body) and _cut(table[:top], header, body, has_labels, values)
            if grid and all(_may_stand_above(grid, row) for row in range(top)):
                yield grid
        if table.widths[top] > 2 and not table.texts.words[table.cells_of(top)].any():
            return


def are_default(labels: list[str]) -> bool:
    """Whether the labels only count, as pandas' 0, 1, 2 and R's V1, V2, V3 do."""
    numbers = [int(match[1]) for label in labels if (match := _DEFAULT_LABEL.fullmatch(label))]
    return numbers in ([*range(len(labels))], [*range(1, len(labels) + 1)])


def _spelt_out(table: Table) -> Table:
    """A row may be written without spaces, as `0110`."""
    last = table.row(-1).cells[-1]
    if table.widths[-1] > 1 or len(last) < 2 or last.strip("01"):
        return table
    rows = (
        (line, list(cells[0]) if len(cells) == 1 and len(cells[0]) == len(last) else cells)
        for line, cells in table.rows()
    )
    return Table.of(rows, table.source, " ")


def _cut(
    above: Table, header: list[str], body: Table, has_labels: bool, values: NDArray[np.float64]
) -> Grid | None:
    height, width = len(body), body.width - has_labels
    # Empty cells at the end of a row are lost, and between spaces there are none.
    ragged = body.separator not in (" ", *NOTATIONS) and bool(header or (body.cells == EMPTY).any())
    if header:
        # With labels for the rows, the header may or may not have a cell above them.
        corner = has_labels and (len(header) > width or not header[0])
        corner &= len(header) != height or header[0] != body.row(0).cells[0]
        # The first row and column of any symmetric matrix would pass for its labels.
        if (
            corner
            and header[0][:1].isdigit()
            and not (are_default(header[1:]) and _is_binary(body, values))
        ):
            return None
        header = header[corner:]
        has_no_name = "" in header and not (has_labels and EMPTY in body.column(0))
        if has_no_name or len(header) < width or len(set(header)) < len(header):
            return None
    width = len(header) or (max(width, height) if ragged else width)
    if width < 2 or not (ragged or (body.widths == width + has_labels).all()):
        return None
    labels = body.column(0)
    if has_labels and EMPTY in labels and "" not in header:
        return None
    if has_labels and len(np.unique(labels)) < height:
        return None
    if np.isnan(values[body.column(1)]).any():  # Most tables end here, at little cost.
        return None
    rows, columns = body.places()
    entries = np.where(columns < has_labels, 0, values[body.cells])
    if np.isnan(entries).any():
        return None
    # Among numbers other than 0, a mark such as x is no edge.
    marked = body.texts.words[body.cells] & (entries == 1)
    if marked.any() and entries[~marked].any():
        entries[marked] = -1
    places = np.stack([rows, columns - has_labels], axis=1)[entries != 0]
    row_labels = body.texts.of(labels) if has_labels else []
    return Grid(above, body, row_labels, header, (height, width), places, entries[entries != 0])


def _is_binary(body: Table, values: NDArray[np.float64]) -> bool:
    return bool(np.isin(values[body.cells[body.places()[1] > 0]], (0, 1)).all())


def _may_stand_above(grid: Grid, row: int) -> bool:
    """A title is no row of the matrix, and a count is of its rows, or else of its edges."""
    above, (height, width) = grid.above, grid.shape
    cells = above.cells_of(row)
    if above.texts.words[cells].any():
        shorter = len(cells) < min(width, 3) or above.separator == " "
        return shorter and above.texts[cells[0]] not in grid.row_labels + grid.column_labels
    count = above.texts.wholes[cells[0]]
    return len(cells) <= 2 and bool(count == height or (row and 2 * count == len(grid.places)))

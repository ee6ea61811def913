"""What stands above and below the rows of a graph: a title, a total, a mark of the end."""

import re

import numpy as np

from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import shown
from cnfkit.graphs.read.tables.notations import NOTATIONS
from cnfkit.tables.table import EMPTY, Table

# So many rows may be titles at the top, or remarks at the bottom.
MARGIN = 10
_END = re.compile(r"-1( -1){0,2}|0( 0){1,2}|END|EOF|(?i:end of \w+)")
_REMARK = re.compile(r"(graph|nodes?|vertices|edges?|n|m|total|sum|count)\b|.*[:=]$", re.I)


def without_prose(table: Table, *, below_header: bool = False) -> Table:
    """The numbers alone, if words stand only in a few rows above and below them."""
    table = _without_end_mark(table)
    worded = table.texts.words[table.column(0)] | table.texts.words[table.column(1)]
    if worded.all() or not worded.any():
        return table
    top, bottom = int(worded.argmin()), len(table) - int(worded[::-1].argmin())
    if (top and below_header) or max(top, len(table) - bottom) > MARGIN or worded[top:bottom].any():
        return table
    outside, inner = [*range(top), *range(bottom, len(table))], table[top:bottom]
    if len(outside) > len(inner) + 1 or any(_may_be_data(table, row, inner) for row in outside):
        return table
    table.warn(f"{shown(table, outside[0])} is skipped, as words among numbers", outside[0])
    return inner


def _may_be_data(table: Table, row: int, numbers: Table) -> bool:
    """A row such as `hub 1` may well be an edge, and one such as `from to` is a header."""
    cells = table.cells_of(row)
    if len(cells) not in numbers.widths:
        return False
    if table.texts.words[cells[:2]].all():
        header = table.texts.of(cells)
        return any(titles.twins(header)) or any(map(titles.is_list, header[1:]))
    return not any(map(_REMARK.match, table.texts.of(cells[:2])))


def _without_end_mark(table: Table) -> Table:
    """Input for a simple program often ends with `-1 -1`, `0 0` or `END`."""
    if len(table) < 3:
        return table
    last = table.cells_of(-1)
    if not _END.fullmatch(" ".join(table.texts.of(last))) or last[0] in table[:-1].cells:
        return table
    table.warn(f"{shown(table, -1)} is skipped, as a mark of the end", -1)
    return table[:-1]


def below_asides(table: Table) -> Table:
    """Above rows such as `a -> b`, a line in no such notation is a title."""
    top = int(np.argmax(table[:MARGIN].column(0) != EMPTY)) if table.separator in NOTATIONS else 0
    if top:
        table.warn(f"{shown(table, 0)} is skipped, as a title", 0)
    return table[top:] if top else table

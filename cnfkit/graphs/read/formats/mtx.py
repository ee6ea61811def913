"""Matrix Market: the numbers of rows, columns and entries, and a line for each entry.

    %%MatrixMarket matrix coordinate pattern symmetric
    3 3 2
    2 1
    3 2

A square matrix is an adjacency matrix. In any other, the rows and the columns are the two sides of
a bipartite graph. In the `array` form, all entries follow the size, column by column.
"""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph, check_size, simple_graph
from cnfkit.graphs.read.formats.bipartite import named, two_sided
from cnfkit.graphs.read.tables.fit import shown
from cnfkit.tables.delimited import WORDS, table_of_blocks
from cnfkit.tables.table import Table
from cnfkit.text.source import Source

_BANNER = re.compile(r"\s*%+\s*matrixmarket(.*)", re.IGNORECASE)
_SIZE = re.compile(r"^[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+([0-9]{1,18}))?", re.MULTILINE)


def read(source: Source) -> Iterator[Graph]:
    opening = source.opening()
    banner = _BANNER.match(opening)
    kinds = banner[1].lower().split() if banner else []
    if size := _SIZE.search(opening):  # So that an oversized file need not be read.
        check_size(max(int(size[1]), int(size[2])), int(size[3] or 0) // 2)
    table = table_of_blocks(source.blocks(), source.name, lambda _: WORDS)
    sizes, body = _sizes(table, 2 if "array" in kinds else 3)
    height, width = sizes[:2]
    check_size(height if height == width else height + width, 0)
    if "array" in kinds:
        places, values = _array(body, height, width, kinds)
    else:
        places, values = _coordinates(body, *sizes)
    if height == width:
        yield simple_graph(height, places, None, source.name, weights=values)
    else:
        rows, columns = named("row", range(1, height + 1)), named("column", range(1, width + 1))
        yield two_sided(rows, columns, places, source.name, values)


def _sizes(table: Table, count: int) -> tuple[list[int], Table]:
    """The sizes, and the rows below them. Some collections put the sizes in the last comment."""
    first = table.texts.wholes[table.cells_of(0)].tolist() if len(table) else []
    if len(first) == count and min(first) >= 0 and (count == 2 or first[2] == len(table) - 1):
        return first, table[1:]
    for comment in table.comments:
        words = " ".join(comment.cells).lstrip("% ").split()
        sizes = [int(word) for word in words if re.fullmatch("[0-9]{1,18}", word)]
        if len(sizes) == len(words) == 3 and sizes[2] == len(table):
            return sizes, table
    if len(first) == count and min(first) >= 0:
        message = f"it promises {first[2]:,} entries, but has {len(table) - 1:,}"
        raise table.error(message + "; is it cut short?" * (first[2] >= len(table)), 0)
    expected = "'ROWS COLUMNS ENTRIES'" if count == 3 else "'ROWS COLUMNS'"
    raise table.error(f"expected the line {expected} of Matrix Market", 0 if len(table) else None)


def _coordinates(
    body: Table, height: int, width: int, _: int
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    places = body.texts.wholes[np.stack([body.column(0), body.column(1)], axis=1)] - 1
    faulty = ((places < 0) | (places >= (height, width))).any(axis=1) | (body.widths > 4)
    if faulty.any():
        row = int(faulty.argmax())
        raise body.error(
            f"expected a row from 1 to {height:,} and a column from 1 to {width:,}, but found "
            f"{shown(body, row)}",
            row,
        )
    values = body.texts.numbers[body.column(2)]
    if (zero := (values == 0) & (places[:, 0] != places[:, 1]) & (body.widths == 3)).any():
        body.warn("an entry that is listed is an edge, even if it is 0", int(zero.argmax()))
    return places, values


def _array(
    body: Table, height: int, width: int, kinds: list[str]
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """A symmetric matrix has only its lower triangle, and a skew one lacks the diagonal too."""
    values = body.texts.numbers[body.cells]
    if "complex" in kinds and len(values) % 2 == 0:
        values = np.hypot(values[::2], values[1::2])
    whole, skew = "general" in kinds, "skew-symmetric" in kinds
    expected = height * width if whole else height * (height + 1 - 2 * skew) // 2
    if len(values) != expected or np.isnan(values).any() or not (whole or height == width):
        raise body.error(f"expected {expected:,} numbers after the size, and nothing else")
    columns, rows = (
        np.divmod(np.arange(expected), max(height, 1)) if whole else np.triu_indices(height, skew)
    )
    return np.stack([rows, columns], axis=1)[values != 0], values[values != 0]

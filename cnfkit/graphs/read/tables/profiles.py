"""What the cells of a column show of it: their kind, and what they share with another column."""

import re
from typing import NamedTuple

import numpy as np

from cnfkit.tables.table import EMPTY, Cells
from cnfkit.tables.titled import Titled

WHOLE, NUMBER, WORD = "whole", "number", "word"
# Two columns are alike if this part of all their values is in both.
ALIKE = 0.3
_MOST_COLUMNS = 50


class Column(NamedTuple):
    """`values` has each different cell once. `kind` is that of most cells."""

    number: int
    title: str
    cells: Cells
    values: Cells
    kind: str

    @property
    def distinct(self) -> bool:
        return len(self.values) == len(self.cells)

    def likeness(self, other: "Column") -> float:
        """The part of the two columns' values that both have."""
        both = len(np.intersect1d(self.values, other.values, assume_unique=True))
        return both / (len(self.values) + len(other.values) - both)

    def joined(self, other: "Column") -> "Column":
        """With the values of both."""
        return self._replace(values=np.union1d(self.values, other.values))

    def __str__(self) -> str:
        """As `--columns` takes it."""
        return self.title if re.fullmatch(r"[^\W\d]\w*", self.title) else str(self.number + 1)


def columns_of(titled: Titled) -> list[Column]:
    """The columns that are not empty."""
    table, texts, columns = titled.body, titled.body.texts, []
    filled = np.bincount(table.places()[1][table.cells != EMPTY])
    for number in np.flatnonzero(filled)[:_MOST_COLUMNS].tolist():
        cells = table.column(number)
        values = np.flatnonzero(texts.among(cells)).astype(np.int32)
        kind = WHOLE if (texts.wholes[values] >= 0).all() else NUMBER
        kind = WORD if 2 * texts.words[cells].sum() > (cells != EMPTY).sum() else kind
        columns.append(Column(number, titled.title(number), cells, values, kind))
    return columns


def has_no_loop(tail: Column, head: Column) -> bool:
    return bool((tail.cells != head.cells).all())


def is_simple(tail: Column, head: Column) -> bool:
    """Whether the edges between these columns have no loop, and none comes twice."""
    keys = np.sort(tail.cells.astype(np.int64) << 32 | head.cells)
    return has_no_loop(tail, head) and bool((keys[1:] != keys[:-1]).all())


def could_be_ends(tail: Column, head: Column) -> bool:
    """The two ends of the edges draw on the same names, and are seldom equal."""
    loops = ((tail.cells == head.cells) & (tail.cells != EMPTY)).sum()
    same_kind = tail.kind == head.kind != NUMBER
    return bool(same_kind and 4 * loops < len(tail.cells) and tail.likeness(head) >= ALIKE / 2)

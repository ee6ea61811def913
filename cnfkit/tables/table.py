"""`Table`: rows of cells, held as arrays so that operations on whole columns are quick."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count, islice
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.support.arrays import ranges
from cnfkit.support.errors import InputError, LimitError, warn
from cnfkit.tables.cells import number

# A cell is an index into its table's `Texts`.
Cells: TypeAlias = NDArray[np.int32]
EMPTY = 0
# A row as a reader hands it over: the number of its line, and its cells.
Numbered: TypeAlias = tuple[int, list[str]]

MAX_ROWS = 110_000_000
MAX_CELLS = 500_000_000
_ROWS_AT_ONCE = 1 << 12


class Row(NamedTuple):
    line: int
    cells: list[str]


class Texts(list[str]):
    """The distinct strings in a table's cells. The first is the empty string."""

    @cached_property
    def wholes(self) -> NDArray[np.int64]:
        """Each string's value if it is all digits, or else -1."""
        values = (int(t) if t.isdigit() and t.isascii() and len(t) <= 18 else -1 for t in self)
        return np.fromiter(values, np.int64, len(self))

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        """Each string's value if it is a number, with a decimal point or comma, or else NaN."""
        values = self.wholes.astype(np.float64)
        for index in np.flatnonzero(self.wholes < 0).tolist():
            values[index] = number(self[index])
        return values

    @cached_property
    def words(self) -> NDArray[np.bool_]:
        """For each string, whether it is neither a number nor empty."""
        words = np.isnan(self.numbers)
        words[EMPTY] = False
        return words

    def of(self, cells: NDArray[np.integer]) -> list[str]:
        return [self[cell] for cell in cells.tolist()]

    def among(self, cells: NDArray[np.integer]) -> NDArray[np.bool_]:
        """For each string, whether one of these cells holds it. False for the empty string."""
        present = np.zeros(len(self), dtype=np.bool_)
        present[cells] = True
        present[EMPTY] = False
        return present


@dataclass(frozen=True, eq=False)
class Table:
    """`cells` holds one row after another. No row is empty, or ends with an empty cell.

    `separator` is what stands between cells: " " for any white space, and None in a workbook.
    """

    source: str
    separator: str | None
    texts: Texts
    cells: Cells
    widths: NDArray[np.intp]
    lines: NDArray[np.intp]
    comments: Sequence[Row] = field(default=(), repr=False)

    @classmethod
    def of(cls, rows: Iterable[Numbered], source: str, separator: str | None) -> "Table":
        numbers: dict[str, int] = defaultdict(count(1).__next__, {"": EMPTY})
        cells, widths, lines = [np.empty(0, np.int32)], [np.empty(0, np.intp)], [np.empty(0, int)]
        rows, height, size = iter(rows), 0, 0
        while batch := list(islice(rows, _ROWS_AT_ONCE)):
            places, texts = zip(*batch, strict=True)
            cells.append(np.fromiter(map(numbers.__getitem__, chain(*texts)), np.int32))
            widths.append(np.fromiter(map(len, texts), np.intp))
            lines.append(np.array(places))
            height, size = height + len(batch), size + len(cells[-1])
            if height > MAX_ROWS or size > MAX_CELLS:
                raise LimitError(
                    f"the table is past the limit of {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
                )
        arrays = np.concatenate(cells), np.concatenate(widths), np.concatenate(lines)
        return cls(source, separator, Texts(numbers), *arrays)

    def __len__(self) -> int:
        return len(self.widths)

    def __getitem__(self, rows: slice | NDArray[np.bool_]) -> "Table":
        """The table of these rows."""
        widths, starts = self.widths[rows], self.starts[rows]
        if isinstance(rows, slice) and len(starts):
            cells = self.cells[starts[0] : starts[-1] + widths[-1]]
        else:
            cells = self.cells[ranges(starts, widths)]
        return replace(self, cells=cells, widths=widths, lines=self.lines[rows])

    def compacted(self) -> "Table":
        """A copy without unused `texts`, which speeds up work on a small part of a table."""
        return Table.of(self.rows(), self.source, self.separator)

    @cached_property
    def starts(self) -> NDArray[np.intp]:
        return np.cumsum(self.widths) - self.widths

    @cached_property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    def cells_of(self, row: int) -> Cells:
        return self.cells[self.starts[row] :][: self.widths[row]]

    def row(self, index: int) -> Row:
        return Row(int(self.lines[index]), self.texts.of(self.cells_of(index)))

    def rows(self) -> Iterator[Row]:
        return map(self.row, range(len(self)))

    def column(self, index: int) -> Cells:
        """A cell for each row, which is empty where the row is too short."""
        cells = self.cells.take(self.starts + index, mode="clip")
        cells[self.widths <= index] = EMPTY
        return cells

    def places(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The row and the column of each cell."""
        rows = np.repeat(np.arange(len(self)), self.widths)
        return rows, np.arange(len(rows)) - self.starts[rows]

    def error(self, message: str, row: int | None = None) -> InputError:
        return InputError(message, self.source, None if row is None else int(self.lines[row]))

    def warn(self, message: str, row: int | None = None) -> None:
        warn(message, self.source, None if row is None else int(self.lines[row]))


def trimmed(cells: Iterable[str]) -> list[str]:
    """Without spaces around a cell, or empty cells at the end."""
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept

"""`Frame`: a table of a market, with what its titles say of each column."""

from dataclasses import dataclass, replace
from functools import cached_property

from cnfkit.problems.stable_matching.read.tables.titles import TELLING, Kind, kind_of, rank_of
from cnfkit.tables.table import Row, Table
from cnfkit.tables.titled import Titled


@dataclass(frozen=True, eq=False)
class Frame(Titled):
    """The top row is taken for the titles, until it proves to be data."""

    sheet: str = ""

    @classmethod
    def of(cls, source: str, sheet: str, top: Row, rows: list[Row]) -> "Frame":
        return cls(Table.of([], source, None), top.cells, top.line, sheet).with_rows(rows)

    @property
    def top(self) -> Row:
        return Row(self.line, self.titles)

    @cached_property
    def kinds(self) -> list[Kind]:
        return [kind_of(title) for title in self.titles]

    @property
    def is_titled(self) -> bool:
        """Whether the top row is sure to have titles."""
        return not self.titles[0] or has_titles(self.top) or self.kinds[0] in TELLING

    def of_kind(self, *kinds: Kind) -> list[int]:
        return [c for kind in kinds for c, own in enumerate(self.kinds) if own is kind]

    def untitled(self) -> "Frame":
        """With the top row taken for data."""
        return replace(self.with_rows([self.top, *self.rows], [""] * self.width), line=0)

    def transposed(self) -> "Frame":
        cells = zip(self.titles, self.columns, strict=True)
        top, *rows = (Row(self.line, [title, *column]) for title, column in cells)
        return self.with_rows(rows, top.cells)


def has_titles(row: Row) -> bool:
    cells = [*filter(None, row.cells)]
    return len(cells) > 1 and any(map(is_title, cells))


def is_title(cell: str) -> bool:
    kind = kind_of(cell)
    return kind in TELLING or (kind is Kind.CAPACITY and cell != "Max") or rank_of(cell) is not None

"""`Frame`: one table, with its titles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cnfkit.problems.stable_matching.read.tables.cells import folded
from cnfkit.problems.stable_matching.read.tables.titles import (
    TELLING,
    Kind,
    kind_of,
    rank_of,
)
from cnfkit.support.errors import InputError, warn
from cnfkit.support.registry import unknown_name
from cnfkit.text.table import Row

_MOST_LINES_NAMED = 50


@dataclass(frozen=True, eq=False)
class Frame:
    """All rows are equally long. The `top` one has the titles, unless it proves to be data."""

    source: str
    sheet: str
    top: Row
    rows: list[Row]

    @property
    def titles(self) -> list[str]:
        return self.top.cells

    @cached_property
    def kinds(self) -> list[Kind]:
        return [kind_of(title) for title in self.titles]

    @cached_property
    def columns(self) -> list[list[str]]:
        return [[row.cells[c] for row in self.rows] for c in range(len(self.titles))]

    @property
    def is_titled(self) -> bool:
        """Whether the top row is sure to have titles."""
        return not self.titles[0] or has_titles(self.top) or self.kinds[0] in TELLING

    def of_kind(self, *kinds: Kind) -> list[int]:
        return [c for kind in kinds for c, own in enumerate(self.kinds) if own is kind]

    def column_called(self, name: str) -> int:
        """By its title, or by its number from 1."""
        for fold in str, folded:
            if fold(name) in (titles := [*map(fold, self.titles)]):
                return titles.index(fold(name))
        if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(self.titles):
            return int(name) - 1
        raise self.error(unknown_name("column", name, [*filter(None, self.titles)]))

    def untitled(self) -> "Frame":
        """With the top row taken for data."""
        return replace(self, top=Row(0, [""] * len(self.titles)), rows=[self.top, *self.rows])

    def transposed(self) -> "Frame":
        cells = zip(self.titles, self.columns, strict=True)
        top, *rows = (Row(self.top.line, [title, *column]) for title, column in cells)
        return replace(self, top=top, rows=[row for row in rows if any(row.cells)])

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.source, line)

    def warn(self, message: str, lines: Sequence[int] = ()) -> None:
        """Without lines, it is about the titles."""
        warn_of_lines(message, self.source, lines or [self.top.line])


def warn_of_lines(message: str, source: str, lines: Sequence[int]) -> None:
    """One warning about the first line, which names the others that are like it."""
    first, *others = dict.fromkeys(lines)
    named = ", ".join(map(str, others[:_MOST_LINES_NAMED]))
    if len(others) > _MOST_LINES_NAMED:
        named += f" and {len(others) - _MOST_LINES_NAMED:,} more"
    likewise = f"; likewise line{'s' * (len(others) > 1)} {named}" if others else ""
    warn(message + likewise, source, first)


def has_titles(row: Row) -> bool:
    cells = [*filter(None, row.cells)]
    return len(cells) > 1 and any(map(is_title, cells))


def is_title(cell: str) -> bool:
    kind = kind_of(cell)
    return kind in TELLING or (kind is Kind.CAPACITY and cell != "Max") or rank_of(cell) is not None

"""`Titled`: a table with a title for each column, by which a user can name it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from cnfkit.support.errors import InputError, warn
from cnfkit.support.registry import unknown_name
from cnfkit.tables.cells import folded
from cnfkit.tables.reading import Label, Reading
from cnfkit.tables.table import EMPTY, Row, Table, trimmed

Self = TypeVar("Self", bound="Titled")

_MOST_LINES_NAMED = 50


@dataclass(frozen=True, eq=False)
class Titled:
    """A table without a header has no `titles`, or empty ones. They stand on the line `line`."""

    body: Table
    titles: list[str]
    line: int = 0

    @property
    def source(self) -> str:
        return self.body.source

    @property
    def width(self) -> int:
        return max(self.body.width, len(self.titles))

    @cached_property
    def rows(self) -> list[Row]:
        """All are equally long. For a large table, the arrays of the `body` are far quicker."""
        width = self.width
        return [Row(line, cells + [""] * (width - len(cells))) for line, cells in self.body.rows()]

    @cached_property
    def columns(self) -> list[list[str]]:
        return [self.body.texts.of(self.body.column(column)) for column in range(self.width)]

    def with_rows(self: Self, rows: Iterable[Row], titles: list[str] | None = None) -> Self:
        kept = ((line, trimmed(cells)) for line, cells in rows if any(cells))
        body = Table.of(kept, self.source, self.body.separator)
        return replace(self, body=body, titles=self.titles if titles is None else titles)

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else ""

    def label(self, column: int) -> Label:
        """Its title, or else its number from 1."""
        return self.title(column) or column + 1

    def option(self, *parts: Sequence[int]) -> str:
        """These columns as `--columns` takes them, with `+` between those of one part."""

        def spelt(column: int) -> str:
            title = self.title(column)
            return (
                title if title.isidentifier() and self.titles.count(title) == 1 else f"{column + 1}"
            )

        return ",".join("+".join(map(spelt, part)) for part in parts)

    def column_named(self, name: str) -> int:
        """The column that the user means by a title, or by a number from 1."""
        if name.isdecimal() and 1 <= int(name[:9]) <= self.width:
            return int(name) - 1
        for fold in str, folded:
            found = [c for c, title in enumerate(self.titles) if fold(title) == fold(name)]
            if len(found) > 1:
                raise self.error(f"two columns have the title {name!r}; give their numbers")
            if found:
                return found[0]
        if name.isdecimal():
            raise self.error(f"it has no column {name}; they count from 1 to {self.width}")
        known = [title for title in self.titles if title]
        raise self.error(unknown_name("column", name, known or ["1", "2", "..."]))

    def chosen(self: Self, names: Iterable[str]) -> tuple[Self, list[list[int]]]:
        """The columns for each of the user's names, and the table that they are in.

        `A..B` is a run of columns, and `A..` runs to the last. `A+B` joins two columns into one.
        """
        table, chosen = self, []
        for name in map(str.strip, names):
            first, dots, last = ("", "", "") if name in self.titles else name.partition("..")
            if dots:
                end = self.column_named(last) + 1 if last else self.width
                chosen.append([*range(self.column_named(first), end)])
            else:
                parts = [
                    *map(self.column_named, [name] if name in self.titles else name.split("+"))
                ]
                table = table._joined(parts) if parts[1:] else table
                chosen.append(parts[:1])
        used = [column for columns in chosen for column in columns]
        if not all(chosen) or len(set(used)) < len(used):
            raise self.error("name each column once, and a run from its first column to its last")
        return table, chosen

    def reading(self, summary: str, **roles: int | Iterable[int] | None) -> Reading:
        """Each role has a column, or several, or none. Those that have no role are left out."""
        labels: dict[str, Label | list[Label]] = {}
        unused = set(self.body.places()[1][self.body.cells != EMPTY].tolist())
        for role, given in roles.items():
            columns = [given] if isinstance(given, int) else [*(given or ())]
            unused.difference_update(columns)
            if columns:
                each = [*map(self.label, columns)]
                labels[role] = each[0] if isinstance(given, int) else each
        return Reading(self.source, summary, labels, [*map(self.label, sorted(unused))])

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.source, line)

    def warn(self, message: str, lines: Sequence[int] = ()) -> None:
        """Without lines, it is about the titles."""
        warn_of_lines(message, self.source, lines or [self.line])

    def _joined(self: Self, parts: list[int]) -> Self:
        def joined(cells: list[str], joint: str) -> list[str]:
            whole = joint.join(filter(None, (cells[column] for column in parts)))
            return [whole * (c == parts[0]) if c in parts else x for c, x in enumerate(cells)]

        titles = joined([*map(self.title, range(self.width))], "+")
        return self.with_rows((Row(line, joined(cells, " ")) for line, cells in self.rows), titles)


def warn_of_lines(message: str, source: str, lines: Sequence[int]) -> None:
    """One warning about the first line, which names the others that are like it."""
    first, *others = dict.fromkeys(lines)
    named = ", ".join(map(str, others[:_MOST_LINES_NAMED]))
    if len(others) > _MOST_LINES_NAMED:
        named += f" and {len(others) - _MOST_LINES_NAMED:,} more"
    likewise = f"; likewise line{'s' * (len(others) > 1)} {named}" if others else ""
    warn(message + likewise, source, first)

"""What stands above and below the rows of a graph: titles, a header, a total."""

import re
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.tables import titles
from cnfkit.graphs.tables.fit import Hints, Misfit, shown
from cnfkit.graphs.tables.notations import ARROW, BRACKETS, COLON
from cnfkit.registry import unknown_name
from cnfkit.text.table import EMPTY, Table

# So many rows may be titles at the top, or remarks at the bottom.
MARGIN = 10
_REMARK = re.compile(r"(graph|nodes?|vertices|edges?|n|m|total|sum|count)\b|.*[:=]$", re.I)


class Headed(NamedTuple):
    """The rows of a table, and a title for each column if it has a header."""

    body: Table
    titles: list[str]

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else ""

    def column_named(self, name: str) -> int:
        """The column that the user means by a title, or by a number from 1."""
        folded = [title.casefold() for title in self.titles]
        if name.isdecimal() and 1 <= int(name[:9]) <= max(self.body.width, len(folded)):
            return int(name) - 1
        if folded.count(name.casefold()) > 1 and self.titles.count(name) != 1:
            raise self.body.error(f"two columns have the title {name!r}; give their numbers")
        if name.casefold() in folded:
            return self.titles.index(name) if name in self.titles else folded.index(name.casefold())
        if name.isdecimal():
            raise self.body.error(
                f"it has no column {name}; they count from 1 to {self.body.width}"
            )
        known = [title for title in self.titles if title]
        raise self.body.error(unknown_name("column", name, known or ["its numbers"]))


def without_prose(table: Table) -> Table:
    """The numbers alone, if words stand only in a few rows above and below them."""
    worded = _worded_rows(table)
    if worded.all():
        return table
    top, bottom = int(worded.argmin()), len(table) - int(worded[::-1].argmin())
    if max(top, len(table) - bottom) > MARGIN or worded[top:bottom].any():
        return table
    outside = [*range(top), *range(bottom, len(table))]
    inner = table[top:bottom]
    if any(_may_be_data(table, row, inner) for row in outside):
        return table
    if outside:
        table.warn(f"{shown(table, outside[0])} is skipped, as words among numbers", outside[0])
    return inner


def _worded_rows(table: Table) -> np.ndarray:
    return table.texts.words[table.column(0)] | table.texts.words[table.column(1)]


def _may_be_data(table: Table, row: int, numbers: Table) -> bool:
    """A row such as `hub 1` may well be an edge."""
    cells = table.cells_of(row)
    remark = any(map(_REMARK.match, table.texts.of(cells[:2])))
    return not remark and len(cells) in numbers.widths and not table.texts.words[cells[:2]].all()


def with_header(table: Table, hints: Hints) -> Headed:
    """Find the header, and skip what stands above it. The format `edges` never has one."""
    table = _below_asides(table)
    found = None if hints.format == "edges" else _header_row(table, hints)
    if found is None:
        return Headed(table, [] if hints.format == "edges" else _commented_header(table))
    if found:
        table.warn(f"what stands above the header in line {table.lines[found]} is skipped")
    header, body = table.row(found).cells, table[found + 1 :]
    if not len(body):
        raise Misfit("it has a header, but no edges; is it cut short?", table, complete=True)
    # Files that were joined have the header again.
    again = body.widths == len(header)
    for column, cell in enumerate(table.cells_of(found)[:3]):
        again &= body.column(column) == cell
    body = body[~again] if again.any() and not again.all() else body
    # R leaves out the title of its row names.
    if (body.widths == len(header) + 1).all() and counts_rows(body, 0):
        header = ["", *header]
    return Headed(body, header)


def _below_asides(table: Table) -> Table:
    """Above rows such as `a -> b`, a line in no such notation is a title."""
    if table.separator not in (COLON, ARROW, BRACKETS):
        return table
    top = int((table[:MARGIN].column(0) != EMPTY).argmax())
    if top:
        table.warn(f"{table.row(0).cells[-1][:40]!r} is skipped, as a title", 0)
    return table[top:]


def counts_rows(table: Table, column: int) -> bool:
    """Whether the column holds one whole number after another."""
    values = table.texts.wholes[table.column(column)]
    return bool(values[0] >= 0 and (np.diff(values) == 1).all())


def _header_row(table: Table, hints: Hints) -> int | None:
    named = {name.casefold() for name in hints.columns if not name.isdecimal()}
    for row in range(min(len(table), MARGIN)):
        if named and named <= {cell.casefold() for cell in table.row(row).cells}:
            return row
    for row in range(min(len(table), MARGIN)):
        if _is_header(table, row):
            return row
        if not _is_title(table, row):
            break
    if named or hints.format == "table":
        return int((table.widths[:MARGIN] > 1).argmax())
    return None


def _is_header(table: Table, row: int) -> bool:
    cells, below, texts = table.cells_of(row), table[row + 1 :], table.texts
    header = texts.of(cells)
    filled = np.flatnonzero(cells != EMPTY)
    if len(filled) < 2 and not (len(cells) == 2 and len(below)):
        return False
    columns = [below.column(column) for column in range(min(len(cells), 50))]
    if len(below) and cells[0] == EMPTY and (columns[0] != EMPTY).all():
        return True
    if len(below) and header == [str(number) for number in range(len(header))]:
        return bool(texts.words[columns[0]].all() and texts.words[columns[1]].all())  # pandas
    if not texts.words[cells[filled]].all():
        return False
    twins = next(titles.twins(header), None)
    ends = list(twins) if twins else filled[:2].tolist()
    same = (below.column(ends[0]) == cells[ends[0]]) & (below.column(ends[-1]) == cells[ends[-1]])
    short = all(len(header[column]) == 1 for column in ends)
    names = texts.among(below[~same].cells if same.any() and not short else below.cells)
    if names[cells[ends]].all() or (names[cells[ends]].any() and (short or not twins)):
        return False
    # A column of numbers has a word above it.
    if any(column.any() and not texts.words[column].any() for column in columns):
        return len(cells) <= below.width or table.separator != " " or bool(twins)
    others = texts.of(np.flatnonzero(names)[:1000])
    if short:  # As in `u v`, unless the names below are single letters too.
        return bool(twins and others and all(len(name) > 1 for name in others))
    if twins:  # As in `node1 node2`, unless the names below are `node3` and `node4`.
        stem = titles.title_words(header[twins[0]])[:-1]
        return not (stem and any(titles.title_words(name)[:-1] == stem for name in others))
    if table.separator in (COLON, ARROW):
        return False
    return any(titles.is_common(header[i]) or titles.is_list(header[i]) for i in ends)


def _is_title(table: Table, row: int) -> bool:
    """Whether a row may be passed over on the way to a header: its first cell is no vertex."""
    cells = table.cells_of(row)
    first = cells[cells != EMPTY][0]
    below = table[row + 1 :]
    return len(cells) != table.widths[-1] or first not in below.cells


def _commented_header(table: Table) -> list[str]:
    """The last comment above the rows may be their header, as in `# id, source, target`."""
    above = [row.cells for row in table.comments if len(table) and row.line < table.lines[0]]
    if not above:
        return []
    header = [above[-1][0].lstrip("#% "), *above[-1][1:]]
    header = header[1:] if not header[0] and table.separator == " " else header
    # Prose may hold such words too, so it counts only where it shows a column to be of ids.
    fits = len(header) == table.width > 2 and any(titles.twins(header))
    return header if fits and (titles.is_index(header[0]) or titles.is_time(header[0])) else []

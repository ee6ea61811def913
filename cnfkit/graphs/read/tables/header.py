"""The header of a table: whether it has one, and which row it is."""

import re
from collections.abc import Callable

import numpy as np

from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import FormatMismatch, Hints
from cnfkit.graphs.read.tables.margins import MARGIN, below_asides
from cnfkit.graphs.read.tables.notations import NOTATIONS
from cnfkit.tables.table import EMPTY, Table
from cnfkit.tables.titled import Titled

_SAMPLE = 1000
_TRAITS: list[Callable[[str], object]] = [
    str.isascii,
    str.isupper,
    lambda name: name[0].isupper(),
    lambda name: any(map(str.isdigit, name)),
    lambda name: len(name) == 1,
]


def with_header(table: Table, hints: Hints) -> Titled:
    """Find the header, and skip what stands above it. The format `edges` never has one."""
    if not len(table):
        return Titled(table, [])
    table = below_asides(table)
    found = None if hints.format == "edges" else _header_row(table, hints)
    if found is None:
        return Titled(table, [] if hints.format == "edges" else _commented_header(table, hints))
    if found:
        table.warn(f"what stands above the header in line {table.lines[found]} is skipped")
    header, body = table.row(found).cells, table[found + 1 :]
    if len(body) and not "".join(body.row(0).cells).strip("-=+:"):  # A rule below the header.
        body = body[1:]
    if not len(body):
        raise FormatMismatch(
            "it has a header, but no edges; is it cut short?", table, complete=True
        )
    # Files that were joined have the header again.
    again = body.widths == len(header)
    for column, cell in enumerate(table.cells_of(found)[:3]):
        again &= body.column(column) == cell
    body = body[~again] if again.any() and not again.all() else body
    # R leaves out the title of its row names.
    if (body.widths == len(header) + 1).all() and counts_rows(body, 0):
        header = ["", *header]
    return Titled(body, header, int(table.lines[found]))


def counts_rows(table: Table, column: int) -> bool:
    """Whether the column holds one whole number after another."""
    values = table.texts.wholes[table.column(column)]
    return bool(values[0] >= 0 and (np.diff(values) == 1).all())


def _header_row(table: Table, hints: Hints) -> int | None:
    parts = [part for name in hints.columns for part in re.split(r"\.\.|\+", name)]
    named = {part.casefold() for part in parts if part and not part.isdecimal()}
    for row in range(min(len(table), MARGIN)):
        if named and named <= {cell.casefold() for cell in table.row(row).cells}:
            return row
    for row in range(min(len(table), MARGIN)):
        if _is_header(table, row):
            # A row that groups the columns may stand above their titles.
            second = row + 2 < len(table) and any(titles.twins(table.row(row + 1).cells))
            return row + 1 if second and _is_header(table, row + 1) else row
        if not _is_title(table, row):
            break
    if (named and not _commented_header(table, hints)) or hints.format == "table":
        return int((table.widths[:MARGIN] > 1).argmax())
    if _is_unlike_the_rest(table):
        table.warn("it is read as a header; if it is an edge, give --format edges", 0)
        return 0
    return None


def _is_header(table: Table, row: int) -> bool:
    cells, below, texts = table.cells_of(row), table[row + 1 :], table.texts
    header, filled = texts.of(cells), np.flatnonzero(cells != EMPTY)
    if len(cells) < 2:
        return False
    if len(below) and cells[0] == EMPTY and (below.column(0) != EMPTY).all():
        return True  # An index has no title.
    if len(below) and header == [str(number) for number in range(len(header))]:
        return all(texts.words[below.column(column)].all() for column in (0, 1))  # From pandas.
    if len(filled) < 2 or not texts.words[cells[filled]].all():
        return False
    twins = next(titles.twins(header), None)
    ends = list(twins or filled[:2])
    # Titles are no vertices, though a file that was joined from several repeats the whole row.
    first, second = (header[column] for column in ends)
    again = (below.column(ends[0]) == cells[ends[0]]) & (below.column(ends[1]) == cells[ends[1]])
    below = below[~again] if again.any() and titles.is_common(first) else below
    names = texts.among(below.cells)
    if names[cells[ends]].any():
        return False
    numeric = [_is_numeric(below, column) for column in range(min(len(cells), 50))]
    if all(numeric[:2]) or (any(numeric) and len(below) > 1) or any(numeric[2:]):
        return len(cells) <= below.width or table.separator != " " or bool(twins)
    others = texts.of(np.flatnonzero(names)[:_SAMPLE])
    if twins:
        return not titles.resemble(first, second, others) and bool(others or len(first) > 1)
    return any(titles.is_common(title) or titles.is_list(title) for title in (first, second))


def _is_unlike_the_rest(table: Table) -> bool:
    """Titles in any language lack something that all the names have, such as a digit."""
    first, below = table.cells_of(0)[:2], table[1:]
    if len(first) < 2 or not table.texts.words[first].all() or table.separator in NOTATIONS:
        return False
    names = table.texts.among(np.concatenate([below.column(0), below.column(1)]))
    if names[first].any() or not 5 <= names.sum() < 2 * len(below):
        return False
    header, others = table.texts.of(first), table.texts.of(np.flatnonzero(names)[:_SAMPLE])
    traits = ({*map(trait, others)} for trait in _TRAITS)
    return any(
        len(shared) == 1 and shared.isdisjoint(map(trait, header))
        for trait, shared in zip(_TRAITS, traits, strict=True)
    )


def _is_numeric(table: Table, column: int) -> bool:
    cells = table.column(column)
    return bool(cells.any() and not table.texts.words[cells].any())


def _is_title(table: Table, row: int) -> bool:
    """Whether a row may be passed over on the way to a header: it has no name that others have."""
    cells, below = table.cells_of(row), table[row + 1 :]
    words = cells[table.texts.words[cells]]
    return len(cells) < table.width or (len(words) > 0 and not np.isin(words, below.cells).any())


def _commented_header(table: Table, hints: Hints) -> list[str]:
    """The last comment above the rows may be their header, as in `# id, source, target`."""
    above = [row.cells for row in table.comments if len(table) and row.line < table.lines[0]]
    if not above:
        return []
    header = [above[-1][0].lstrip("#% "), *above[-1][1:]]
    header = header[1:] if not header[0] and table.separator == " " else header
    if any(name in header and not name.isdecimal() for name in hints.columns):
        return header
    # Prose may hold such words too, so they count only at the start, or after a column of ids.
    ends = next(titles.twins(header), None) if len(header) == table.width > 2 else None
    leading = titles.is_index(header[0]) or titles.is_time(header[0]) if ends else False
    return header if ends == (0, 1) or leading else []

"""Which two columns of a table hold the ends of its edges: by the user's word, or by the titles."""

from typing import NamedTuple

import numpy as np

from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import FormatMismatch, Hints, shown
from cnfkit.graphs.read.tables.profiles import NUMBER, WORD, Column, columns_of, could_be_ends
from cnfkit.graphs.read.tables.untitled import Pair, doubt, ends_by_cells, unclear
from cnfkit.tables.cells import words_of
from cnfkit.tables.reading import Reading
from cnfkit.tables.titled import Titled


class Ends(NamedTuple):
    tail: int
    head: int
    weight: int | None = None

    def reading(self, titled: Titled) -> Reading | None:
        """None for two columns without titles, of which there is nothing to say."""
        summary = "edges between {ends}" + ", weighing {weight}" * (self.weight is not None)
        is_plain = titled.width <= 2 and not titled.titles
        return None if is_plain else titled.reading(summary, ends=self[:2], weight=self.weight)


def choose_ends(titled: Titled, hints: Hints) -> Ends:
    if hints.columns:
        if len(hints.columns) > 3:
            raise FormatMismatch(
                "--columns takes two columns, and perhaps a third of weights", titled.body
            )
        return Ends(*map(titled.column_named, hints.columns))
    if titled.body.width <= 2 and not titled.titles:
        return Ends(0, 1)
    columns = columns_of(titled)
    if len(columns) < 2:
        first = columns[0].number if columns else 0
        return Ends(first, first + 1)
    if titled.titles:
        _require_titled_rows(titled, columns[-1])
        tail, head = _twins(titled, columns) or _names(titled, columns, hints)
    else:
        tail, head = ends_by_cells(titled, columns, hints)
    later = [c for c in columns if c.number > max(tail.number, head.number)]
    others = [c for c in columns if c is not tail and c is not head]
    weights = [c for c in others if words_of(c.title) == ["weight"]]
    weights = weights or [c for c in others if c.kind != WORD and titles.is_weight(c.title)]
    weights = weights if len(weights) == 1 else []
    weights += [c for c in later if not c.title or len(later) == 1]
    return Ends(tail.number, head.number, weights[0].number if weights else None)


def _twins(titled: Titled, columns: list[Column]) -> Pair | None:
    """The columns with titles such as `from` and `to`."""
    numbered = {column.number: column for column in columns}
    pairs = [
        (numbered[i], numbered[j])
        for i, j in titles.twins(titled.titles)
        if {i, j} <= numbered.keys() and not _is_measure(titled, numbered[i])
    ]
    if not pairs:
        return None
    # Beside `person1` and `person2`, `from` and `to` are dates.
    leftmost = min(pairs, key=lambda pair: min(column.number for column in pair))
    tail, head = leftmost if leftmost[0].kind == WORD and could_be_ends(*leftmost) else pairs[0]
    if titles.is_common(tail.title):
        return tail, head
    # `exam1, exam2, exam3` and `name, friend1, friend2` are lists, and `name, x, y` are places.
    others = [column for column in columns if column is not tail and column is not head]
    stem = words_of(head.title)[:-1]
    stem = stem if stem == words_of(tail.title)[:-1] else []
    numbered_too = [c for c in others if stem and words_of(c.title)[:-1] == stem]
    if numbered_too and stem in (["v"], ["x"]) and len(numbered_too) == 1:
        return None  # R's default titles say nothing.
    if (
        numbered_too
        or any(c.kind == WORD and c.likeness(tail.joined(head)) for c in others)
        or (words_of(tail.title)[0] == "x" and any(c.title for c in others if c.distinct))
        or (len(pairs) > 1 and tail.kind != WORD and not could_be_ends(tail, head))
    ):
        raise unclear(titled)
    return tail, head


def _names(titled: Titled, columns: list[Column], hints: Hints) -> Pair:
    """The columns that are neither an index nor a measure."""
    indexes = [column for column in columns if _is_index(titled, column, columns[0])]
    rest = [column for column in columns if not _is_index(titled, column, columns[0])]
    names = [column for column in rest if not _is_measure(titled, column)]
    if len(names) == 2 and could_be_ends(*names):
        return names[0], names[1]
    # As in `id,name,manager`, a column may refer to the rows by their ids.
    references = [
        (index, other)
        for index in indexes
        for other in names
        if titles.is_common(index.title) and np.isin(other.values, index.values).all()
    ]
    if references and len(names) == 1:
        return references[0]
    if references and not names[0].likeness(names[1]):
        raise doubt(titled, references[0], (names[0], names[1]))
    labelled = indexes and names and names[0].title.casefold() in ("label", "name")
    if labelled and names[0].distinct and not any(map(names[0].likeness, names[1:])):
        message = "it is a table of vertices, with their ids and labels; give one of the edges"
        raise FormatMismatch(message, titled.body, complete=True)
    if len(names) < 2:
        what = "weights" if len(rest) > 1 else "row numbers"
        message = f"expected two columns of names, but one is of {what}; --columns names others"
        raise FormatMismatch(message, titled.body, complete=True)
    tail, head = (names[0], names[1]) if len(names) == 2 else ends_by_cells(titled, names, hints)
    # Two columns with no name in common must be the first, and the only ones without a meaning.
    plain = tail is rest[0] and head is rest[1] and (len(names) == 2 or tail.kind == head.kind)
    if not (plain or could_be_ends(tail, head) or hints.format):
        raise unclear(titled)
    return tail, head


def _require_titled_rows(titled: Titled, last: Column) -> None:
    """One column of weights may go without a title."""
    table, width = titled.body, len(titled.titles)
    longer = table.widths > width
    if longer.any() and not (table.width == width + 1 and (longer.all() or last.kind == NUMBER)):
        row = int(longer.argmax())
        raise FormatMismatch(f"{shown(table, row)} has more cells than the header", table, row)


def _is_index(titled: Titled, column: Column, first: Column) -> bool:
    if not column.title:
        return column is first and column.number < len(titled.titles)
    if column.title.startswith("Unnamed: "):
        return True
    return (titles.is_index(column.title) or column.title in ("X", "...1")) and column.distinct


def _is_measure(titled: Titled, column: Column) -> bool:
    if column.number >= len(titled.titles):
        return column.kind != WORD
    if titles.is_time(column.title):
        return any(map(str.isdigit, titled.body.texts[column.values[0]]))
    return column.kind != WORD and titles.is_weight(column.title)

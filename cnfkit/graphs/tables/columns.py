"""Which two columns of a table hold the ends of its edges."""

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.tables import titles
from cnfkit.graphs.tables.fit import Hints, Misfit, shown
from cnfkit.graphs.tables.header import Headed, counts_rows
from cnfkit.text.table import EMPTY, Cells

_MOST_COLUMNS = 50
# Columns are alike if this part of all their values is in both.
_ALIKE = 0.3
# Fewer rows than this show nothing by chance agreements.
_FEW_ROWS = 4
_DATE = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}|[0-9]{1,2}:[0-9]{2}")


class Ends(NamedTuple):
    tail: int
    head: int
    weight: int | None = None


class _Column(NamedTuple):
    """`values` has each different cell once. `kind` is "whole", "number" or "word"."""

    number: int
    title: str
    cells: Cells
    values: Cells
    kind: str

    @property
    def distinct(self) -> bool:
        return len(self.values) == len(self.cells)

    def __str__(self) -> str:
        return self.title if re.fullmatch(r"[^\W\d]\w*", self.title) else str(self.number + 1)


def choose_ends(headed: Headed, hints: Hints) -> Ends:
    """The columns that the user names, or else those that the titles or the cells single out."""
    if hints.columns:
        if len(hints.columns) > 3:
            raise Misfit("--columns takes two columns, and perhaps a third of weights", headed.body)
        return Ends(*map(headed.column_named, hints.columns))
    if headed.body.width <= 2 and not headed.titles:
        return Ends(0, 1)
    chooser = _Chooser(headed, hints)
    if len(chooser.columns) < 2:
        return Ends(chooser.columns[0].number, chooser.columns[0].number + 1)
    tail, head = chooser.by_titles() if headed.titles else chooser.by_cells(chooser.columns)
    rest = [c for c in chooser.columns if c.number not in (tail.number, head.number)]
    weights = [c for c in rest if c.kind != "word" and titles.is_weight(c.title)] or [
        c for c in rest if c.kind != "word" and c.number > head.number and not c.title
    ]
    return Ends(tail.number, head.number, weights[0].number if weights else None)


def _likeness(first: _Column, second: _Column) -> float:
    both = len(np.intersect1d(first.values, second.values, assume_unique=True))
    return both / (len(first.values) + len(second.values) - both)


def _is_simple(tail: _Column, head: _Column) -> bool:
    """Whether the edges between these columns have no loop, and none comes twice."""
    keys = np.sort(tail.cells.astype(np.int64) << 32 | head.cells)
    return bool((tail.cells != head.cells).all() and (keys[1:] != keys[:-1]).all())


class _Chooser:
    def __init__(self, headed: Headed, hints: Hints) -> None:
        self._headed, self._table, self._hints = headed, headed.body, hints
        texts, self.columns = headed.body.texts, []
        for number in range(min(max(headed.body.width, len(headed.titles)), _MOST_COLUMNS)):
            cells = headed.body.column(number)
            values = np.flatnonzero(texts.among(cells)).astype(np.int32)
            kind = "whole" if (texts.wholes[values] >= 0).all() else "number"
            kind = "word" if 2 * texts.words[cells].sum() > (cells != EMPTY).sum() else kind
            if len(values):
                self.columns.append(_Column(number, headed.title(number), cells, values, kind))

    def by_titles(self) -> tuple[_Column, _Column]:
        self._require_titled_rows()
        if pair := self._twins():
            return pair
        indexes = [column for column in self.columns if self._is_index(column)]
        names = [c for c in self.columns if not (self._is_measure(c) or self._is_index(c))]
        # As in `id,name,manager`, a column may refer to the rows by their ids.
        references = [
            (index, other)
            for index in indexes
            for other in names
            if titles.is_common(index.title) and np.isin(other.values, index.values).all()
        ]
        labels = [c for c in names if c.distinct and c.title.casefold() in ("label", "name")]
        if (
            indexes
            and labels
            and not references
            and not any(_likeness(labels[0], c) for c in names if c is not labels[0])
        ):
            raise Misfit(
                "it is a table of vertices, with their ids and labels; give the edges",
                self._table,
                complete=True,
            )
        if len(names) >= 2 and (not references or _likeness(*names[:2])):
            return (names[0], names[1]) if len(names) == 2 else self.by_cells(names)
        if len(names) == 1 and references:
            return references[0]
        if len(names) >= 2:
            raise self._doubt(references[0], (names[0], names[1]))
        what = "weights" if any(titles.is_weight(c.title) for c in self.columns) else "row numbers"
        raise Misfit(
            f"expected two columns of names, but one is of {what}; --columns names others",
            self._table,
            complete=True,
        )

    def by_cells(self, columns: list[_Column]) -> tuple[_Column, _Column]:
        first, second, *rest = columns
        if not rest:
            return first, second
        if not self._headed.titles:
            self._require_even_rows(columns)
        if all(column.kind != "word" for column in rest):
            return self._among_numbers(first, second, rest)
        # The two ends of the edges have names in common, and no other two columns do.
        worded = [column for column in columns if column.kind == "word"]
        sharing = [pair for pair in combinations(worded, 2) if _likeness(*pair)]
        if not sharing and first.kind == second.kind == "whole" and _likeness(first, second):
            numbers = [column for column in columns if column.kind != "word"]
            sharing = [self.by_cells(numbers)]
        if len(sharing) != 1:
            if self._hints.format != "table" or sharing:
                raise self._unclear()
            sharing = [(first, second)]
        tail, head = sharing[0]
        self._table.warn(
            f"the edges are read from the columns {tail} and {head}; --columns chooses"
        )
        return tail, head

    def _twins(self) -> tuple[_Column, _Column] | None:
        numbered = {column.number: column for column in self.columns}
        pairs = [
            (numbered[i], numbered[j])
            for i, j in titles.twins(self._headed.titles)
            if {i, j} <= numbered.keys() and not self._is_measure(numbered[i])
        ]
        if not pairs:
            return None
        tail, head = next((pair for pair in pairs if pair[0].kind == "word"), pairs[0])
        if not titles.title_words(pairs[0][0].title)[-1].isdigit() and len(tail.title) > 1:
            return pairs[0] if titles.is_common(pairs[0][0].title) else (tail, head)
        # `exam1, exam2, exam3` and `name, friend1, friend2` are lists, and `name, x, y` are places.
        others = [c for c in self.columns if c is not tail and c is not head]
        if any(c.kind == "word" and _likeness(c, tail) + _likeness(c, head) for c in others):
            raise self._unclear()
        stem = titles.title_words(head.title)[:-1]
        if stem and any(titles.title_words(c.title)[:-1] == stem for c in others):
            if len(others) - sum(map(self._is_index, others)) == 1 and stem in (["v"], ["x"]):
                return None  # R's default titles say nothing.
            raise self._unclear()
        if tail.title.casefold() == "x" and any(c.distinct and c.title for c in others):
            raise self._unclear()
        return tail, head

    def _among_numbers(
        self, first: _Column, second: _Column, rest: list[_Column]
    ) -> tuple[_Column, _Column]:
        """The columns after the second hold numbers. Are they weights, or is the first an id?"""
        third, table = rest[0], self._table
        if second.kind == "word":
            if (
                first.kind != "word"
                and len(table) >= _FEW_ROWS
                and counts_rows(table, first.number)
            ):
                table.warn(f"the column {first} is read as vertices; if it is not, give --columns")
            return first, second
        if len(rest) > 1:
            self._require_no_more_vertices(first, second, rest)
        if self._hints.format == "edges" or not second.kind == third.kind == "whole":
            return first, second
        if len(first.values) == 1 and first.kind == "word" and len(table) > 1:
            if table.texts[first.values[0]].casefold() in ("a", "arc", "e", "edge", "link"):
                return second, third
            if _likeness(second, third):
                raise self._doubt((first, second), (second, third))
        if len(table) >= _FEW_ROWS - 1 and counts_rows(table, first.number):
            return self._after_a_count(first, second, third)
        apart = not _likeness(first, second) and not self._numbered_in_turn(first, second)
        dated = bool(_DATE.match(table.texts[first.cells[0]]))
        if dated or (
            apart
            and len(table) > _FEW_ROWS
            and _likeness(second, third) >= _ALIKE
            and (second.cells != third.cells).all()
        ):
            raise self._doubt((first, second), (second, third))
        both = first._replace(values=np.union1d(first.values, second.values))
        distinct = (third.cells != first.cells) & (third.cells != second.cells)
        if len(table) >= 2 * _FEW_ROWS and _likeness(both, third) > 0.5 and distinct.all():
            table.warn(
                "the third column is read as weights; if it holds vertices, give --format groups"
            )
        return first, second

    def _after_a_count(
        self, first: _Column, second: _Column, third: _Column
    ) -> tuple[_Column, _Column]:
        """The first column counts the rows: as an index does, but also a path or a tree."""
        a, b = (self._table.texts.wholes[column.cells] for column in (first, second))
        as_weights, as_index = _is_simple(first, second), _is_simple(second, third)
        if as_index and not as_weights and _likeness(second, third):
            self._table.warn(f"the column {first} only counts the rows, so it holds no vertices")
            return second, third
        path = (b != a + 1).sum() <= 1 or (b == a - 1).all()
        if not as_index or path or len(a) < _FEW_ROWS:
            return first, second
        tree = len(np.setdiff1d(b, a)) <= 1
        if (tree or self._numbered_in_turn(first, second)) and not _likeness(
            second, third
        ) >= _ALIKE:
            self._table.warn(
                f"the column {first} is read as vertices; if it is not, give --columns"
            )
            return first, second
        raise self._doubt((first, second), (second, third))

    def _numbered_in_turn(self, first: _Column, second: _Column) -> bool:
        """Whether the two columns between them have most of the numbers up to their highest."""
        values = self._table.texts.wholes[np.union1d(first.values, second.values)]
        return bool(values.min() >= 0 and values.max() <= 2 * len(values))

    def _require_no_more_vertices(
        self, first: _Column, second: _Column, rest: list[_Column]
    ) -> None:
        """Many columns of numbers may be a matrix, lists of neighbours, or measurements."""
        both = first._replace(values=np.union1d(first.values, second.values))
        alike = [_likeness(both, column) >= _ALIKE for column in rest]
        if (
            all(alike)
            or "number" in (first.kind, second.kind)
            or (len(rest) > 2 and (any(alike) or len(self._table) <= len(rest)))
            or not (_likeness(first, second) or self._numbered_in_turn(first, second))
        ):
            raise self._unclear()

    def _require_even_rows(self, columns: list[_Column]) -> None:
        """Without a header, only what cannot be a vertex may be missing from some rows."""
        table, (first, second, *rest) = self._table, columns
        is_edge = second.cells != EMPTY
        for column in rest:
            absent = column.cells[is_edge] == EMPTY
            numbers = not table.texts.words[column.values].any()
            fractions = numbers and (table.texts.wholes[column.values] < 0).any()
            plain = fractions or (numbers and first.kind == second.kind == "word")
            plain &= table.separator != " " or fractions or column is rest[0]
            label = table.separator != " " and not _likeness(column, first) + _likeness(
                column, second
            )
            if absent.any() and not (plain or (label and column.kind == "word")):
                row = int(np.flatnonzero(is_edge)[(absent != absent[0]).argmax()])
                hint = "put quotes around a name with spaces" * (
                    table.separator == " " and column.kind == "word"
                )
                raise Misfit(
                    f"expected two names and perhaps a weight on each line, but found "
                    f"{shown(table, row)}; {hint or 'the lines differ in length'}",
                    table,
                    row,
                )

    def _require_titled_rows(self) -> None:
        table = self._table
        if table.width > len(self._headed.titles):
            longer = table.widths > len(self._headed.titles)
            if table.width > len(self._headed.titles) + 1 or not longer.all():
                beyond = self.columns[-1]
                if beyond.kind != "number" or table.width > len(self._headed.titles) + 1:
                    row = int(longer.argmax())
                    raise Misfit(f"{shown(table, row)} has more cells than the header", table, row)

    def _is_index(self, column: _Column) -> bool:
        if column.number >= len(self._headed.titles):
            return False
        if not column.title or column.title.startswith("Unnamed: "):
            return column is self.columns[0] or bool(column.title)
        named = titles.is_index(column.title) or column.title in ("X", "...1")
        return named and column.distinct

    def _is_measure(self, column: _Column) -> bool:
        if column.number >= len(self._headed.titles):
            return column.kind != "word"
        dates = column.kind != "word" or _DATE.match(self._table.texts[column.values[0]])
        return bool(
            (titles.is_weight(column.title) and column.kind != "word")
            or (titles.is_time(column.title) and dates)
        )

    def _unclear(self) -> Misfit:
        names = ", ".join(repr(title) for title in self._headed.titles[:8] if title)
        among = f"its columns {names}" if names else f"the cells of {shown(self._table, 0)}"
        return Misfit(
            f"it is not clear which two of {among} are the ends of an edge; --columns names them",
            self._table,
            0 if not names else None,
        )

    def _doubt(self, *pairs: tuple[_Column, _Column]) -> Misfit:
        options = (
            f"--columns {tail},{head} gives {len(np.union1d(tail.values, head.values)):,} vertices"
            for tail, head in pairs
        )
        return Misfit(
            f"the first column may hold vertices or only ids: {', and '.join(options)}",
            self._table,
            complete=True,
        )

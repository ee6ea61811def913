"""Finding the two columns of a table that hold a matching.

    Allocation 2026
    ,hospital,resident,note
    0,North,Ann,confirmed

The titles decide if they name the sides, and otherwise the cells do.
"""

import re
from collections import defaultdict
from itertools import takewhile

from cnfkit.problems.stable_matching.read import vocabulary
from cnfkit.problems.stable_matching.read.pairs import NOBODY, TAKEN_FOR_A_TITLE, Names, Pair
from cnfkit.support.errors import warn
from cnfkit.tables.table import Row, Table

_RULE = re.compile(r":?-{3,}:?")
_INDEX_TITLES = ("", "index", "unnamed 0", "row", "no", "x")
_NOTE_WORDS = {"note", "notes", "comment", "comments", "remark", "remarks", "score", "capacity"}


def pairs_in_table(table: Table, names: Names) -> list[Pair]:
    rows = [row for row in table.rows() if not all(map(_RULE.fullmatch, filter(None, row.cells)))]
    if not rows:
        raise table.error("it has no pairs")
    above = list(takewhile(lambda row: _is_heading(row, names), rows[:-1]))
    header, rows = above[-1].cells if above else [], rows[len(above) :]
    for row in above:
        like_a_pair = row is not above[-1] and len(row.cells) == len(header) > 1
        if (like_a_pair and table.separator != " ") or names.occur_in(" ".join(row.cells)):
            warn(TAKEN_FOR_A_TITLE, table.source, row.line)
            break
    columns = _Columns(table, rows, names)
    titled = columns.by_title(header)
    left, right = titled or columns.by_content(header)
    return [Pair(row.line, _cell(row, left), _cell(row, right), bool(titled)) for row in rows]


def _is_heading(row: Row, names: Names) -> bool:
    """Whether the row names nobody, or is the `,0,1` that pandas writes for untitled columns."""
    return row.cells == ["", "0", "1"] or not any(map(names.knows, row.cells))


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


class _Columns:
    def __init__(self, table: Table, rows: list[Row], names: Names) -> None:
        self._table, self._rows, self._names = table, rows, names
        self._filled: dict[int, list[str]] = defaultdict(list)
        for row in rows:
            for column, cell in enumerate(row.cells):
                if names.of(cell) != [NOBODY]:
                    self._filled[column].append(cell)
        first = [row.cells[0] for row in rows]
        counts = [[str(start + i) for i in range(len(rows))] for start in (0, 1)]
        self._first_is_counter = first in counts

    def by_title(self, header: list[str]) -> tuple[int, int] | None:
        """The residents' column and the hospitals'."""
        roles = [0 if _is_rank_or_note(title) else vocabulary.role_of(title) for title in header]
        titled = [[c for c, role in enumerate(roles) if role == side] for side in (1, -1)]
        if not all(titled):
            return None
        shift = self._lacks_index_title(header, titled[0][0], titled[1][0])
        chosen = []
        for side in titled:
            side = [c for c in side if self._has_names(c + shift)] or side
            chosen.append(max(side, key=lambda c: vocabulary.is_side_word(header[c])))
            if len(side) > 1 and self._has_names(chosen[-1] + shift):
                both = f"both {header[side[0]]!r} and {header[side[1]]!r} hold names"
                self._table.warn(f"{both}; {header[chosen[-1]]!r} is read")
        left, right = (column + shift for column in chosen)
        # The titles may have the sides reversed: in some markets, the schools apply.
        if self._fit(right, left) == 1:
            if self._fit(left, right) < 0.5:
                return right, left
            if right < left and "resident" not in (title := header[chosen[0]]).lower():
                self._table.warn(f"the column {title!r} is taken for the side that applies")
        return left, right

    def by_content(self, header: list[str]) -> tuple[int, int]:
        """The first two columns that hold names."""
        titles = dict(enumerate(header))
        columns = [c for c in range(self._table.width) if not _is_rank_or_note(titles.get(c, ""))]
        if len(columns) > 2 and columns[0] == 0 and self._begins_with_index(header):
            del columns[0]
        named = [column for column in columns if self._has_names(column)]
        if len(named) < 2:
            named = columns if len(columns) > 1 else [0, 1]
            return named[0], named[1]
        left, right, *others = named
        # An empty column after the residents means that nobody is matched; ignore later numbers.
        if not self._filled[left + 1] and left + 1 in columns and not self._has_text(right):
            return left, left + 1
        wordy = [c for c in others if self._has_text(c)]
        if wordy and self._fit(wordy[0], left) == 1:
            raise self._table.error("several columns hold residents; write one pair in each row")
        if wordy or (others and left == 0 and self._first_is_counter):
            advice = "for others, give them the titles 'resident' and 'hospital'"
            self._table.warn(f"columns {left + 1} and {right + 1} are read; {advice}")
        return left, right

    def _begins_with_index(self, header: list[str]) -> bool:
        if not all(row.cells[0].isdigit() for row in self._rows):
            return False
        if header and " ".join(vocabulary.words(header[0])) in _INDEX_TITLES:
            return True
        return self._first_is_counter and not self._names.knows(self._rows[0].cells[0])

    def _lacks_index_title(self, header: list[str], left: int, right: int) -> bool:
        """Whether the rows begin with an index that has no title, as R and pandas print them."""
        wider = max(len(row.cells) for row in self._rows) > len(header)
        if not (wider and all(row.cells[0].isdigit() for row in self._rows)):
            return False
        plain, shifted = self._fit(left, right), self._fit(left + 1, right + 1)
        if plain == shifted == 1 and self._first_is_counter:
            problem = "its rows have more cells than it has titles, and the first may be an index"
            raise self._table.error(f"{problem}; give each column a title")
        return shifted > plain

    def _has_text(self, column: int) -> bool:
        return not all(map(str.isdigit, self._filled[column]))

    def _has_names(self, column: int) -> bool:
        cells = self._filled[column]
        return 2 * sum(map(self._names.knows, cells)) >= len(cells) > 0

    def _fit(self, left: int, right: int) -> float:
        """The fraction of cells that name a resident in `left`, or a hospital in `right`."""
        sides = (left, self._names.residents), (right, self._names.hospitals)
        fits = [self._names.of(cell)[0] in side for c, side in sides for cell in self._filled[c]]
        return sum(fits) / max(len(fits), 1)


def _is_rank_or_note(title: str) -> bool:
    """Whether it is the title of ranks or notes, such as `resident's choice`."""
    return any(w in _NOTE_WORDS or vocabulary.is_preferences(w) for w in vocabulary.words(title))

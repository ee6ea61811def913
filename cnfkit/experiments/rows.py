"""Reading a results file: CSV with a row for each run, perhaps saved again by a spreadsheet.

docs/solving/experiments.md defines it. Files outlive releases, so other columns need a new FORMAT
and a reader for the old one.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias

from cnfkit.experiments.cells import meaning, plain_number, unescaped, whole_number
from cnfkit.experiments.grid import PASSED_ON, Template
from cnfkit.experiments.sheet import Sheet, column_name, read_sheet
from cnfkit.search.result import Status
from cnfkit.support.errors import InputError, warn
from cnfkit.support.wording import counted
from cnfkit.text.source import Source

FORMAT = "1"
Row: TypeAlias = dict[str, str]

# These columns have the same value in every row of a file.
IDENTITY = ("template", "time_limit", "memory_limit")
SECONDS = ("encode_seconds", "solve_seconds", "total_seconds")
_ANSWER = ("objective", "lower_bound", "upper_bound", "count")
COLUMNS = (
    *("status", *_ANSWER, "variables", "clauses", *SECONDS, "peak_memory_mb", "reason", "repeat"),
    *("backend", "cnfkit_version", "python_sat_version", "python_version", *IDENTITY, "format"),
)
_WHOLE = (*_ANSWER, "variables", "clauses", "peak_memory_mb", "repeat", "memory_limit", "format")
# No run leaves these empty.
_FILLED = ("status", "repeat", "template", "format")
# The ranking and the check of the answers compute with these.
_COMPUTED = ("lower_bound", "upper_bound", "count", "total_seconds", "time_limit")
_STATUSES = (*map(str, Status), "ERROR")
# What R and pandas may write in an empty cell.
_MISSING = frozenset({"NA", "NaN", "nan", "<NA>"})


class SavedRuns:
    """The runs in a results file, with each cell spelled as bench wrote it, as far as is known.

    `places` has the position of each column that is a parameter or one of COLUMNS. A parameter's
    `NA` is taken for an empty cell if those columns have it too, unless it is among `values`.
    """

    def __init__(
        self, source: Source, sheet: Sheet | None = None, values: Collection[str] = ()
    ) -> None:
        sheet = sheet or read_sheet(source, {"status", "format"})
        if not sheet:
            raise source.error("this is not a results file of cnfkit bench")
        self._source, self.sheet = source, sheet
        if self._has_row_names():
            sheet.header.insert(0, "")
        self.places = self._places(COLUMNS)
        own = set(self.places.values())
        used = (cell.strip() for _, row in sheet.rows for i, cell in enumerate(row) if i in own)
        self._empty_marks = _MISSING.intersection(used).difference(values)
        for line, cells in sheet.rows:
            self._check_format(cells, line)
        texts = map(self._texts, (cells for _, cells in sheet.rows))
        self.decimal_mark = "," if any("," in r[n] for r in texts for n in SECONDS) else "."
        runs = [row for row in sheet.rows if self.is_run(row[1])]
        self.require((*_FILLED, "total_seconds"))
        self.parameters: list[str] = []
        if runs:
            self.use_parameters(self._blanks(*runs[0]))
        self.rows = [self._row(cells, line) for line, cells in runs]
        for name in self.parameters:
            self._unify_spellings(name)

    def is_run(self, cells: Sequence[str]) -> bool:
        """False for a note, a line of totals, a second header, or a row that was cut short."""
        row = self._texts(cells)
        return all(row[name] for name in _FILLED) and column_name(row["status"]) != "status"

    def use_parameters(self, names: Sequence[str]) -> None:
        """Find the columns of these parameters. Any column that is left is the user's own."""
        found = self._places(names)
        self.places |= found
        self.require([name for name in names if name not in PASSED_ON])
        self.parameters = sorted(found, key=found.__getitem__)

    def drop_cut_row(self, values: Iterable[str]) -> bool:
        """Forget the last row and return True, if it is only the beginning of a run's row."""
        if not self.sheet.rows:
            return False
        cells, last = self.sheet.rows[-1][1], max(self.places.values())
        row = self._texts(cells)
        start = re.sub(r"[^ -~]{1,3}$", "", unescaped(cells[0]))  # Less a character cut in two.
        if len(cells) == 1 and not any(value.startswith(start) for value in values):
            return False  # It is a note.
        is_cut = len(cells) <= last or (row["status"] in _STATUSES and not self.is_run(cells))
        if is_cut and self.is_run(self.sheet.rows.pop()[1]):
            self.rows.pop()
        return is_cut

    def warn_of_other_rows(self) -> None:
        if lines := [line for line, cells in self.sheet.rows if not self.is_run(cells)]:
            more = f", like {counted(len(lines) - 1, 'later row')}" if lines[1:] else ""
            warn(f"it is not a whole run, so it is ignored{more}", self._source.name, lines[0])

    def _has_row_names(self) -> bool:
        """Whether the rows begin with a cell that has no title, as R's `write.table` makes them."""
        place, width = self._places(["status"])["status"], len(self.sheet.header)
        whole = [cells for _, cells in self.sheet.rows if len(cells) >= width]
        shifted = [c for c in whole if len(c) == width + 1 and c[place + 1] in _STATUSES]
        return 2 * len(shifted) > len(whole) and all(c[place] not in _STATUSES for c in shifted)

    def _places(self, names: Sequence[str]) -> dict[str, int]:
        header, places = list(enumerate(self.sheet.header)), {}
        for name in names:
            found = [place for place, title in header if title == name]
            found = found or [p for p, title in header if column_name(title) == name.lower()]
            if len(found) > 1:
                raise self._source.error(f"it has {len(found)} columns named {name!r}")
            if found:
                places[name] = found[0]
        return places

    def require(self, names: Sequence[str]) -> None:
        for name in names:
            if name not in self.places:
                raise self._source.error(f"it lacks the column {name!r}, which cnfkit bench wrote")

    def _blanks(self, line: int, cells: list[str]) -> list[str]:
        try:
            return sorted(Template.saved(self._texts(cells)["template"]).blanks - {*COLUMNS})
        except InputError as error:
            raise self._source.error(error.fact, line) from None

    def _check_format(self, cells: list[str], line: int) -> None:
        row, width = self._texts(cells), len(self.sheet.header)
        number = plain_number(row["format"], ".")
        if number and whole_number(number) == FORMAT:
            return
        if "".join(cells[width:]).strip():
            raise self._source.error(f"the row has {len(cells)} cells, and not {width}", line)
        if number and row["status"]:
            message = f"it has format {row['format'][:40]!r}, and this cnfkit reads format {FORMAT}"
            raise self._source.error(f"{message}; upgrade cnfkit", line)

    def _texts(self, cells: Sequence[str]) -> Row:
        present = ((name, place) for name, place in self.places.items() if place < len(cells))
        texts = {name: unescaped(cells[place].strip()) for name, place in present}
        filled = {
            name: text
            for name, text in texts.items()
            if text not in (_MISSING if name in COLUMNS else self._empty_marks)
        }
        return dict.fromkeys([*self.places, *COLUMNS], "") | filled

    def _row(self, cells: list[str], line: int) -> Row:
        row = self._texts(cells)
        for name in filter(row.get, (*_WHOLE, *SECONDS, "time_limit")):
            if number := self._number(name, row[name]):
                row[name] = number
            elif name in (*_COMPUTED, "repeat", "format"):
                message = f"{name} is {row[name][:40]!r}, which is not a number"
                raise self._source.error(message, line)
        row["status"] = row["status"].upper()
        if row["status"] not in _STATUSES:
            message = f"the status {row['status'][:40]!r} is none of {', '.join(_STATUSES)}"
            raise self._source.error(message, line)
        for name in self.parameters:
            # A value has no comma of its own, since -p splits at commas. It may have points.
            if "," in row[name]:
                row[name] = plain_number(row[name], self.decimal_mark) or row[name]
        return row

    def _number(self, name: str, cell: str) -> str | None:
        if name in _WHOLE:
            number = plain_number(cell, self.decimal_mark)
            return number and whole_number(number)
        # Seconds have three decimals far more often than a thousands separator.
        number = plain_number(cell, "." if "." in cell[-4:] else self.decimal_mark)
        if name == "time_limit" and (number or cell == "inf"):
            return f"{float(number or cell):g}"
        return number

    def _unify_spellings(self, name: str) -> None:
        """Give `7` and `007` the spelling of the later row, unless each has its own runs."""
        others = [other for other in (*self.parameters, "repeat") if other != name]
        runs = {(row[name], tuple(meaning(row[other]) for other in others)) for row in self.rows}
        if len({(meaning(value), rest) for value, rest in runs}) == len(runs):
            spellings = {meaning(row[name]): row[name] for row in self.rows}
            for row in self.rows:
                row[name] = spellings[meaning(row[name])]

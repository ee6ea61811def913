"""The results file: CSV with a row for each run, added as soon as the run ends.

docs/experiments.md defines it. Files outlive releases, so a change of columns needs a new FORMAT
and a reader for the old one.
"""

import csv
import io
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import IO, TypeAlias

from cnfkit.support.errors import InputError, OutputError, warn
from cnfkit.support.wording import printable
from cnfkit.text.compression import SUFFIXES
from cnfkit.text.output import DESCRIPTORS
from cnfkit.text.source import Source

FORMAT = "1"
Row: TypeAlias = dict[str, str]

# These columns have the same value in every row of a file.
IDENTITY = ("template", "time_limit", "memory_limit")
COLUMNS = (
    *("status", "objective", "lower_bound", "upper_bound", "count", "variables", "clauses"),
    *("encode_seconds", "solve_seconds", "total_seconds", "peak_memory_mb", "reason", "repeat"),
    *("backend", "cnfkit_version", "python_sat_version", "python_version", *IDENTITY, "format"),
)
_NUMBERS = dict.fromkeys(["lower_bound", "upper_bound"], "[0-9]{0,60}")
_NUMBERS |= dict.fromkeys(
    ["total_seconds", "time_limit"], r"([0-9]+\.?[0-9]*([eE][-+]?[0-9]+)?|inf)?"
)
# A cell that matches gets a leading apostrophe, or a spreadsheet would run it as a formula.
_RISKY = re.compile(r"'|\s*(?!-[0-9.]+$)[=+@-]")


def read_results(path: str) -> tuple[list[str], list[Row]]:
    """The names of the parameters, and the rows. A last line that was cut short is left out."""
    source = Source(path)
    try:
        table = [cells for cells in csv.reader(io.StringIO(source.text())) if any(cells)]
    except csv.Error:
        table = []
    header = table.pop(0) if table else []
    if header[-1:] != ["format"]:
        raise source.error("this is not a results file of cnfkit bench")
    if table and (len(table[-1]) < len(header) or not table[-1][-1]):
        table.pop()
    for line, cells in enumerate(table, 2):
        if len(cells) != len(header):
            raise source.error(f"the row has {len(cells)} cells, and not {len(header)}", line)
        if cells[-1] != FORMAT:
            message = f"it has format {cells[-1]!r}, and this cnfkit reads format {FORMAT}"
            raise source.error(f"{message}; upgrade cnfkit", line)
    if tuple(header[-len(COLUMNS) :]) != COLUMNS:
        raise source.error("its columns are not those that cnfkit bench wrote")
    rows = [
        {n: cell.removeprefix("'") for n, cell in zip(header, cells, strict=True)}
        for cells in table
    ]
    for line, row in enumerate(rows, 2):
        for name, pattern in _NUMBERS.items():
            if not re.fullmatch(pattern, row[name]):
                raise source.error(f"{name} is {row[name][:40]!r}, which is not a number", line)
    return header[: -len(COLUMNS)], rows


class Results:
    """A results file that is open for adding. `rows` has the old rows, and then the new ones."""

    def __init__(
        self, stream: IO[bytes], path: str, parameters: Sequence[str], identity: Row
    ) -> None:
        self._stream, self._identity = stream, {key: printable(identity[key]) for key in IDENTITY}
        self.parameters, self.rows = list(parameters), list[Row]()
        stream.seek(0)
        content = stream.read()
        if _line([*parameters, *COLUMNS]).startswith(content):
            stream.truncate(0)
            self._write([*parameters, *COLUMNS])
            return
        self.parameters, self.rows = read_results(path)
        others = [key for row in self.rows for key in IDENTITY if row[key] != self._identity[key]]
        if others or set(self.parameters) != set(parameters):
            what = others[0].replace("_", " ") if others else "template"
            raise InputError(f"it holds results for another {what}; give -o a new name", path)
        if b",format" not in content.partition(b"\n")[0]:
            raise InputError("rows can only be added to uncompressed UTF-8; save it so", path)
        unfinished = content.rpartition(b"\n")[2]
        if unfinished.endswith(b",%s" % FORMAT.encode()) and content.count(b"\n") == len(self.rows):
            stream.write(b"\n")
        elif unfinished:
            warn("its last row was cut short, so that run is made again", path)
            stream.truncate(len(content) - len(unfinished))

    def key(self, values: Mapping[str, str], repeat: object) -> tuple[str, ...]:
        return (*(printable(values[name]) for name in self.parameters), str(repeat))

    def add(self, facts: Mapping[str, object]) -> None:
        names, facts = [*self.parameters, *COLUMNS], {**facts, **self._identity, "format": FORMAT}
        row = {
            name: "" if facts.get(name) is None else printable(str(facts[name])) for name in names
        }
        self._write(["'" * bool(_RISKY.match(cell)) + cell for cell in row.values()])
        self.rows.append(row)

    def _write(self, cells: Sequence[str]) -> None:
        self._stream.write(_line(cells))
        self._stream.flush()


@contextmanager
def open_results(path: str, parameters: Sequence[str], identity: Row) -> Iterator[Results]:
    for name in set(parameters).intersection(COLUMNS):
        raise InputError(f"{name!r} is a column of the results; give the parameter another name")
    special = path == "-" or path.startswith(DESCRIPTORS) or path.endswith(SUFFIXES)
    if special or (os.path.exists(path) and not os.path.isfile(path)):
        raise InputError(
            "the results need a plain, regular file, from which a run can resume", path
        )
    try:
        with open(path, "a+b") as stream:
            with suppress(ImportError):
                import fcntl

                fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield Results(stream, path, parameters, identity)
    except BlockingIOError:
        raise OutputError(f"{path}: another cnfkit bench is writing it") from None
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from None


def _line(cells: Sequence[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode()

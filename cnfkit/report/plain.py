"""Output for pipes and files. It holds no timings, so the same answer gives the same bytes."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from cnfkit.cnf.literals import Literals
from cnfkit.report.wording import fact_lines, headline
from cnfkit.search.result import Result, Status
from cnfkit.support.digits import LongDecimal, LongInteger
from cnfkit.support.wording import printable

_S_LINES = {
    Status.UNSAT: "s UNSATISFIABLE",
    Status.UNKNOWN: "s UNKNOWN",
    Status.OPTIMAL: "s OPTIMUM FOUND",
}
_LITERALS_PER_LINE = 16
_NEEDS_QUOTES = re.compile(r'^$|[\s="]')


def json_line(value: object) -> str:
    record: Any = value.as_dict() if isinstance(value, Result) else value
    values = record.values() if isinstance(record, dict) else ()
    if not any(isinstance(item, LongDecimal | LongInteger) for item in values):
        return json.dumps(record, ensure_ascii=False)
    return "{" + ", ".join(f"{json_line(k)}: {_json_value(k, v)}" for k, v in record.items()) + "}"


def _json_value(key: str, value: object) -> str:
    """All digits, unless a script that reads them as a float would get more than was reached."""
    if isinstance(value, LongDecimal) and (key == "upper_bound" or float(value.digits) == value):
        return str(value)
    return str(value) if isinstance(value, LongInteger) else json_line(value)


def answer_lines(result: Result) -> Iterator[str]:
    """A status line and a table, or for a plain CNF the lines that solvers print."""
    if result.plain:
        yield from (f"c {line}" for line in fact_lines(result))
        yield from _solver_lines(result)
        return
    yield f"{result.status}: {headline(result)}"
    if result.instance and result.solution is not None:
        listing = result.instance.listing(result.solution).shown()
        if listing.text is None:
            yield from table_lines(listing.columns, listing.rows)
        yield from map(printable, listing.remarks if listing.text is None else listing.text)
    yield from fact_lines(result)


def listed_lines(result: Result) -> Iterator[str]:
    """One solution of an enumeration, on one line."""
    assert result.solution is not None
    if result.instance and not result.plain:
        listing = result.instance.listing(result.solution)
        rows = (row[: listing.key_columns] for row in listing.rows)
        yield " ".join("=".join(map(_word, row)) for row in rows)
        return
    if result.found == 1:
        yield "s SATISFIABLE"
    yield " ".join(map(str, ["v", *result.solution["model"], 0]))


def model_lines(literals: Literals, earlier: int) -> list[bytes]:
    """What `listed_lines` gives for a plain formula, for a matrix with a row for each model."""
    variables = np.abs(literals[0]).tolist()
    words = np.array([b" %d" % (sign * v) for v in variables for sign in (1, -1)], np.bytes_)
    rows = words[2 * np.arange(len(variables)) + (literals < 0)]
    lines = [b"v%b 0\n" % row.tobytes().translate(None, b"\0") for row in rows]
    return lines if earlier else [b"s SATISFIABLE\n", *lines]


def one_line(result: Result) -> str:
    """The result for one graph among many: status line, a tab, and any solution or conflict."""
    solution = "" if result.solution is None else "\t" + next(listed_lines(result))
    if "why" in result.facts:
        solution += "\t" + " ".join(line.strip() for line in fact_lines(result))
    return f"{result.status}: {headline(result)}{'; certified' * result.certified}{solution}"


def count_lines(result: Result) -> Iterator[str]:
    """The count alone, or the status line if the count is not known."""
    yield f"{result.status}: {headline(result)}" if result.count is None else str(result.count)


def cell(value: object) -> str:
    """Any value of JSON, as one field of a table."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{key}: {item}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return "-" if value is None else str(value)


def table_lines(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    yield "\t".join(columns)
    for row in rows:
        yield "\t".join(printable(cell(value)) for value in row)


def _solver_lines(result: Result) -> Iterator[str]:
    if result.reason:
        yield f"c {headline(result)}"
    if result.objective is not None:
        yield f"o {result.objective}"
    if result.status is not Status.FEASIBLE or result.solution is not None:
        yield _S_LINES.get(result.status, "s SATISFIABLE")
    if result.solution is not None:
        literals = [*result.solution["model"], 0]
        for start in range(0, len(literals), _LITERALS_PER_LINE):
            yield " ".join(map(str, ["v", *literals[start : start + _LITERALS_PER_LINE]]))


def _word(value: object) -> str:
    text = cell(value)
    if text.isprintable() and not _NEEDS_QUOTES.search(text):
        return text
    return printable(json.dumps(text, ensure_ascii=False))

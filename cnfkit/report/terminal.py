"""Output for a person at a terminal, drawn by rich.

Everything goes in as `Text`, never as markup, so that a name like `[bold]` shows as typed.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from cnfkit.core.problem import Listing
from cnfkit.report.plain import cell
from cnfkit.report.wording import fact_lines, headline, input_line, interval
from cnfkit.search.job import Job
from cnfkit.search.result import Result, Status
from cnfkit.support.digits import with_point
from cnfkit.support.wording import counted, printable

_STYLES = {Status.UNSAT: "bold magenta", Status.FEASIBLE: "bold yellow", Status.UNKNOWN: "yellow"}
# rich takes about a millisecond to lay out a row.
_MAX_TABLE_ROWS = 1000


def show_answer(result: Result) -> None:
    console = Console(highlight=False)
    status = (result.status.value, _STYLES.get(result.status, "bold green"))
    console.print(Text.assemble(status, ": ", headline(result)))
    if result.instance and result.solution is not None:
        _show_listing(console, result.instance.listing(result.solution).shown())
    for line in fact_lines(result):
        console.print(Text(line))
    if read := result.input and input_line(result.input):
        console.print(Text(read, style="dim"))
    facts = [f"{result.seconds['total']:.2f} s"]
    if result.variables is not None and result.clauses is not None:
        size = [counted(result.variables, "variable"), counted(result.clauses, "clause")]
        facts = [result.solver or "", *size, *facts]
    elif result.certified:
        facts.insert(0, result.solver or "")
    console.print(Text(", ".join(filter(None, facts)), style="dim"))


def show_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    Console(highlight=False).print(_table(columns, rows))


@contextmanager
def progress(job: Job) -> Iterator[None]:
    """A line on standard error that follows the job, and vanishes when it ends."""
    spinner = Spinner("dots")

    def line() -> Spinner:
        text = Text(f"{job.activity}  {job.deadline.elapsed:.0f} s", "dim")
        if job.bounds:
            places = job.problem.places if job.problem else 0
            ends = [with_point(v, places) if v and places else v for v in job.bounds.interval]
            text = Text.assemble((f"optimum {interval(*ends)}  ", "bold"), text)
        spinner.update(text=text)
        return spinner

    console = Console(stderr=True)
    with Live(get_renderable=line, console=console, transient=True, redirect_stdout=False):
        yield


def _show_listing(console: Console, listing: Listing) -> None:
    columns, rows = listing.columns, listing.rows
    if listing.grouped:
        groups = defaultdict[Any, list[str]](list)
        for *names, key in rows:
            groups[key].append("-".join(map(str, names)))
        columns = [columns[-1], "-".join(columns[:-1])]
        keys = listing.group_order or sorted(groups)
        rows = [[key, ", ".join(groups[key])] for key in keys if key in groups]
    elif len(columns) == 1 and rows:
        rows = [[", ".join(str(row[0]) for row in rows)]]
    if columns and len(rows) > _MAX_TABLE_ROWS:
        lines = ("  ".join(printable(cell(value)) for value in row) for row in [columns, *rows])
        console.out("\n".join(lines))
    elif rows and columns:
        console.print(_table(columns, rows))
    for remark in (*listing.asides, *listing.remarks):
        console.print(Text(printable(remark)))


def _table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for column in columns:
        table.add_column(Text(column), overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell(value))) for value in row))
    return table

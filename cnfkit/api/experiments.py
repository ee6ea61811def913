"""Running a command for every combination of values, and ranking the configurations."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Annotated

from cnfkit.api.subjects import keywords_of
from cnfkit.experiments.cluster import run_on_cluster
from cnfkit.experiments.grid import Grid, Run
from cnfkit.experiments.local import run_locally
from cnfkit.experiments.results import open_results, read_results
from cnfkit.experiments.rows import Row
from cnfkit.experiments.runner import Conditions, Facts
from cnfkit.experiments.study import Study, default_solvers
from cnfkit.report.canvas import picture_format
from cnfkit.report.plots import plot
from cnfkit.search.options import positive_seconds
from cnfkit.solvers.registry import DEFAULT_VARIABLE, SOLVERS, default_name
from cnfkit.support.errors import InputError, UsageError
from cnfkit.support.extras import require_extra
from cnfkit.support.parameters import Option
from cnfkit.support.registry import unknown_name
from cnfkit.text.source import PathName, TextEncoding


def _megabytes(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?) ?([MG]?)I?B?", text.upper())
    if size := match and round(float(match[1]) * (1024 if match[2] == "G" else 1)):
        return size
    raise ValueError("write it as 500M or 4G.")


@dataclass(frozen=True, kw_only=True)
class BenchOptions:
    """`memory` is in megabytes. `check` gets the command lines of all runs before any starts."""

    parameters: Annotated[
        Sequence[str],
        Option("a,b or 4..9 or '*.col'.", flags="-p --parameter", metavar="NAME=VALUES"),
    ] = ()
    repeat: Annotated[int, Option("Run each with N seeds.", least=1)] = 1
    timeout: Annotated[
        float | None, Option("For each run.", metavar="SECONDS", parse=positive_seconds)
    ] = None
    memory: Annotated[
        int | None, Option("For each process: 500M, 4G.", metavar="SIZE", parse=_megabytes)
    ] = None
    jobs: Annotated[int, Option("Runs at a time on this machine.", least=1)] = 1
    scheduler: Annotated[
        str | None, Option("Run on a Dask cluster instead.", metavar="tcp://HOST:PORT")
    ] = None
    results: Annotated[
        PathName, Option("Default: results.csv.", flags="-o --output", writes=True)
    ] = "results.csv"
    plot: Annotated[PathName | None, Option("Draw the times: .png, .svg or .pdf.", writes=True)] = (
        None
    )
    against: Annotated[str | None, Option("The parameter to plot the time against.")] = None
    text_encoding: TextEncoding = None
    progress: bool = False
    check: Callable[[Iterable[list[str]]], None] | None = None


@keywords_of(BenchOptions)
def bench(template: str | None, options: BenchOptions) -> Study:
    """Run the runs of the template that the file of `results` lacks, and study all that it has."""
    path = os.fspath(options.results)
    if options.plot:
        picture_format(os.fspath(options.plot), "--plot")
    if options.scheduler:
        require_extra("cluster", "--scheduler")
    if template is None and options.parameters:
        raise UsageError("-p needs a TEMPLATE")
    if template is None:
        parameters, rows = read_results(path, options.text_encoding)
        kept = 0
    else:
        parameters, rows, kept = _run(template, path, options)
    if not rows:
        raise InputError("it holds no runs", path)
    if options.against and options.against not in parameters:
        raise InputError(unknown_name("parameter", options.against, parameters))
    study = Study(parameters, rows, kept)
    if options.plot:
        plot(study, os.fspath(options.plot), options.against)
    return study


def _run(template: str, path: str, options: BenchOptions) -> tuple[list[str], list[Row], int]:
    """Returns the parameters, all the rows, and how many of those the file already had."""
    grid = Grid.of(template, options.parameters, options.repeat)
    conditions = Conditions(options.timeout, options.memory, default_name())
    if options.check:
        options.check(run.arguments for run in grid)
    identity = {
        "template": str(grid.template),
        "time_limit": f"{options.timeout:g}" if options.timeout else "",
        "memory_limit": str(options.memory or ""),
    }
    with open_results(path, grid.parameters, identity, options.text_encoding) as results:
        kept = len(results.rows)
        done = {results.key(row, row["repeat"]) for row in results.rows}
        runs = [run for run in grid if results.key(run.values, run.repeat) not in done]
        if any(grid.template.uses_default_solver(run.values) for run in runs):
            _check_default_solver(default_solvers(results.rows), path)
        if options.scheduler and runs:
            outcomes = run_on_cluster(runs, conditions, options.scheduler)
        else:
            outcomes = run_locally(runs, conditions, options.jobs)
        with closing(outcomes):
            for run, facts in _tracked(outcomes, len(runs)) if options.progress else outcomes:
                results.add(run.values | facts | {"repeat": run.repeat})
    return results.parameters, results.rows, kept


def _check_default_solver(earlier: list[str], path: str) -> None:
    """Refuse to add runs of one default solver to the runs of another."""
    name = default_name()
    with suppress(InputError):  # Perhaps only the workers have that solver.
        name = SOLVERS[name].name
    if earlier and name not in earlier:
        raise InputError(
            f"its runs were made with {earlier[0]}, and the default solver is now {name}; "
            f"set {DEFAULT_VARIABLE}={earlier[0]}, or give -o a new name",
            path,
        )


def _tracked(outcomes: Iterable[tuple[Run, Facts]], total: int) -> Iterable[tuple[Run, Facts]]:
    from rich.console import Console
    from rich.progress import track

    return track(outcomes, "Running", total, console=Console(stderr=True), transient=True)

"""`minizinc-solver`: cnfkit as a solver for MiniZinc, by the specification in its handbook."""

import signal
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Annotated

import click

import cnfkit
from cnfkit.api.problems import ProblemType
from cnfkit.cli.parsing import Values, command
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.parameters import SOLVING, Argument, Option, declared_by

_STARTED = time.monotonic() - 0.2  # Python and NumPy have taken about this long.
_ENCODINGS = ("int", "amo", "card", "pb")
_ENDINGS = {"UNSAT": "=====UNSATISFIABLE=====", "UNKNOWN": "=====UNKNOWN====="}
_standard = partial(Option, section=SOLVING)


@dataclass(frozen=True)
class _Flags:
    file: Annotated[str | None, Argument(reads=True)] = None
    install: Annotated[
        bool, Option("Let 'minizinc --solver cnfkit' find it.", excludes=("file",))
    ] = False
    every: Annotated[bool, _standard("Every solution, or each better one.", flags="-a")] = False
    better: Annotated[bool, _standard("Each better solution.", flags="-i")] = False
    limit: Annotated[int | None, _standard("Up to N solutions.", flags="-n", least=1)] = None
    free: Annotated[bool, _standard("Free search, as it always is.", flags="-f")] = False
    jobs: Annotated[int, _standard("Cores to use.", flags="-p", least=1)] = 1
    seed: Annotated[int, _standard("A random seed.", flags="-r", least=None)] = 0
    statistics: Annotated[bool, _standard("Print statistics.", flags="-s")] = False
    milliseconds: Annotated[int, _standard("A limit in milliseconds.", flags="-t")] = 0


def minizinc_solver() -> click.Command:
    shared = ProblemType("model").parameters()
    declared = declared_by(_Flags) | {name: shared[name] for name in _ENCODINGS}
    declared["solver"] = replace(shared["solver"], flags="--sat-solver", excludes=())
    examples = ["cnfkit minizinc-solver"]
    return command("minizinc-solver", _run.__doc__ or "", examples, declared, _run)


def _run(values: Values) -> None:
    """Be a solver for MiniZinc.

    This prints the path of a configuration, for 'minizinc --solver PATH'. MiniZinc then calls it
    with a FILE of FlatZinc.
    """
    if values["file"] is None:
        click.echo(cnfkit.minizinc_solver(install=values["install"]))
        return
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Either signal ends the search.
    printed: list[cnfkit.Result] = []

    def show(result: cnfkit.Result) -> None:
        assert isinstance(result.instance, cnfkit.ConstraintModel)
        assert result.solution is not None
        click.echo("\n".join([*result.instance.assignments(result.solution), "----------"]))
        printed[:] = [result]

    try:
        result = _search(values, show)
    except cnfkit.Interrupted as stop:
        result = stop.result
    except (Expired, KeyboardInterrupt):  # While reading, or while printing a solution.
        if not printed:
            click.echo(_ENDINGS["UNKNOWN"])
        return
    finally:  # minizinc follows one signal with another, which must not cut the answer short.
        for number in signal.SIGINT, signal.SIGTERM:
            signal.signal(number, signal.SIG_IGN)
    if result.solution and not (printed and printed[0].solution == result.solution):
        show(result)
    is_complete = result.status == "OPTIMAL" or (result.count and not result.reason)
    if ending := "==========" if is_complete else _ENDINGS.get(result.status.value):
        click.echo(ending)
    if values["statistics"]:
        figures: dict[str, object] = {"boolVariables": result.variables, "clauses": result.clauses}
        figures |= {"objective": result.objective, "solveTime": result.seconds["total"]}
        for name, figure in figures.items():
            if figure is not None:
                click.echo(f"%%%mzn-stat: {name}={figure}")
        click.echo("%%%mzn-stat-end")


def _search(values: Values, show: Callable[["cnfkit.Result"], None]) -> "cnfkit.Result":
    options = {name: values[name] for name in (*_ENCODINGS, "solver", "jobs")}
    options["seed"] = values["seed"] % 2_000_000_000

    def left() -> float | None:
        seconds = values["milliseconds"] / 1000 - (time.monotonic() - _STARTED)
        return max(seconds, 0.001) if values["milliseconds"] else None

    @cache
    def model() -> cnfkit.ConstraintModel:
        return cnfkit.ConstraintModel(cnfkit.read_model(values["file"]))

    with Deadline(left()).enforced():
        lists = (values["every"] or values["limit"]) and not model().seeks_optimum
    if lists:
        limit = values["limit"]
        return cnfkit.count(model, on_solution=show, limit=limit, timeout=left(), **options)
    on_better = show if values["every"] or values["better"] or values["limit"] else None
    return cnfkit.solve(model, on_better=on_better, timeout=left(), **options)

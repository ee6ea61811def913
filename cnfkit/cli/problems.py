"""The command of any problem, made from what the problem declares."""

from dataclasses import replace
from functools import partial

import click

import cnfkit
from cnfkit.api.printing import say_what_was_read
from cnfkit.api.problems import ProblemType, UnreadProblem
from cnfkit.cli.answers import open_printer, printing_options, solve_and_print
from cnfkit.cli.parsing import Values, command, was_given
from cnfkit.support.errors import UsageError, warn
from cnfkit.support.parameters import FORMULA, Option, values_for

_LEGACY = Option(
    "Write MaxSAT with a 'p wcnf' line.",
    name="wcnf_legacy",
    type=bool,
    default=False,
    excludes=("weighted",),
    section=FORMULA,
    brief=False,
)
_OPB = replace(
    _LEGACY,
    help="Write OPB, with counts and sums left whole.",
    name="opb",
    excludes=("weighted", "wcnf_legacy"),
)
_KNF = replace(
    _OPB, help="Write KNF, with counts left whole.", name="knf", excludes=(*_OPB.excludes, "opb")
)
_OPB_2024 = replace(
    _OPB,
    help="Write OPB with '#equal=' and 'intsize='.",
    name="opb_2024",
    excludes=(*_KNF.excludes, "knf"),
)
_WHOLE = (_OPB, _OPB_2024, _KNF)
_EACH = Option(
    "The file holds many instances: print a line for each.",
    name="each",
    type=bool,
    default=False,
    excludes=("all", "draw", "sat_exit_codes"),
    solves=True,
    brief=False,
)


def problem_command(name: str) -> click.Command:
    problem = ProblemType(name)
    solve, printing = printing_options("solve"), printing_options()
    extras = [_LEGACY] * problem.optimises + [*_WHOLE] + [_EACH] * problem.reads_many
    declared = solve | problem.parameters() | {option.name: option for option in extras} | printing
    run = partial(_run, problem, declared)
    return command(name, problem.description, problem.examples, declared, run)


def _run(problem: ProblemType, declared: dict[str, Option], values: Values) -> None:
    for action in filter(values.get, problem.actions):
        if values["csv"]:
            raise UsageError(f"give --csv or {declared[action].spelling}, not both")
        report = problem.act(action, values)
        with open_printer(values) as printer:
            printer.report(report)
        return
    problem.require_options(values)
    legacy = values.get("wcnf_legacy", False)
    values["weighted"] = legacy or values.get("weighted", False)
    solving = [option for name, option in declared.items() if option.solves and was_given(name)]
    if solving and (whole := next((o for o in _WHOLE if values[o.name]), None)):
        raise UsageError(f"give {whole.spelling} or {solving[0].spelling}, not both")
    if values.get("each"):
        _solve_each(problem, values)
    elif solving:
        solve_and_print(UnreadProblem(problem, values), values)
    else:
        opb_2024 = values["opb_2024"]
        opb = values["opb"] or opb_2024
        if not (values["weighted"] or opb):
            _require_a_bound(problem, declared, values)
        encode = cnfkit.as_opb if opb else cnfkit.as_knf if values["knf"] else cnfkit.encode
        encoded = encode(instance := problem.build(values), **values_for(encode, values))
        if not values["plain"]:
            say_what_was_read(instance.input())
        cnfkit.write(
            encoded, values["output"], plain=values["plain"], legacy=legacy, opb_2024=opb_2024
        )


def _require_a_bound(problem: ProblemType, declared: dict[str, Option], values: Values) -> None:
    if problem.needs_k and values["k"] is None:
        raise UsageError("give -k K for a CNF, --wcnf for MaxSAT, or --solve for the optimum")
    for name, option in declared.items():
        if option.for_optimum and values[name] != option.default:
            warn(f"{option.spelling} has no effect on a CNF; give --solve or --wcnf")


def _solve_each(problem: ProblemType, values: Values) -> None:
    if values["limit"] and not values["count"]:
        raise UsageError("--each prints one line an instance, so --limit needs --count")
    ask = cnfkit.count if values["count"] else cnfkit.solve
    with open_printer(values) as printer:
        for result in cnfkit.solve_each(problem.build_each(values), ask, **values_for(ask, values)):
            printer.one_line(result)

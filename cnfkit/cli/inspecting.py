"""The commands that look inside a CNF: `info`, `convert` and `explain`."""

import sys
from collections.abc import Iterator
from typing import Any

import click
import numpy as np

from cnfkit import files, inspecting
from cnfkit.analysis.cdcl import Cdcl, Conflict
from cnfkit.cli import options
from cnfkit.cli.options import PATH, command, option, whole
from cnfkit.cli.printing import is_terminal, say_what_was_read, write_lines
from cnfkit.cli.request import Request
from cnfkit.cli.solving import load, or_piped
from cnfkit.cnf.model import Model
from cnfkit.errors import InputError, warn
from cnfkit.problems.encoded import Encoded
from cnfkit.report import plain, trace
from cnfkit.report.canvas import picture_format
from cnfkit.report.pictures import draw
from cnfkit.search.job import input_of
from cnfkit.text.output import open_output
from cnfkit.text.wording import counted


@command(
    examples=["cnfkit pigeonhole 4 | cnfkit info", "cnfkit info instances/half-adder.cnf --json"]
)
@click.argument("cnf", type=PATH, required=False)
@options.json_flag()
@options.for_reading
def info(cnf: str | None, **shared: Any) -> None:
    """Show a formula's sizes, clause widths and class.

    A renaming lists the variables whose negation makes the formula Horn.
    """
    request = Request(**shared)
    encoded = _read(cnf, request)
    facts = inspecting.describe(encoded)
    rows = [[key, plain.cell(value)] for key, value in facts.items()]
    if request.output == "-" and not (request.json or request.plain) and is_terminal(sys.stdout):
        from cnfkit.report.terminal import show_table

        show_table(["property", "value"], rows)
        return
    with open_output(request.output) as stream:
        record = facts | {"input": input_of(encoded)}
        write_lines(stream, [plain.json_line(record)] if request.json else map("\t".join, rows))


@command(
    examples=[
        "cnfkit pigeonhole 6 6 | cnfkit convert --to 3cnf | cnfkit solve",
        "cnfkit clique gen:petersen --wcnf | cnfkit convert --to wcnf-legacy",
    ]
)
@click.argument("cnf", type=PATH, required=False)
@option("--to", type=click.Choice(inspecting.TARGETS), required=True, help="The form to write.")
@options.for_reading
def convert(cnf: str | None, to: str, **shared: Any) -> None:
    """Rewrite a formula. If it has a cnfkit header, it still decodes."""
    request = Request(**shared)
    encoded = inspecting.convert(_read(cnf, request), to)
    say_what_was_read(encoded.input, request)
    with open_output(request.output) as stream:
        files.write(encoded, stream, plain=request.plain, legacy=to == "wcnf-legacy")


def _literals(ctx: click.Context, param: click.Parameter, text: str) -> list[int]:
    try:
        return [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise click.BadParameter(
            "write it as literals with commas between, such as 1,2,-3."
        ) from None


@command(examples=["cnfkit explain instances/learning.cnf --decide 1,2,3,4 --dot conflict.dot"])
@click.argument("cnf", type=PATH, required=False)
@option("--decide", default="", callback=_literals, metavar="1,2,-3", help="Decide these first.")
@option(
    "--max-conflicts", type=whole(1), default=1000, metavar="N", help="Then stop (default 1,000)."
)
@option("--dot", type=PATH, metavar="FILE", help="Write a conflict's graph for Graphviz.")
@options.draw()
@option("--conflict", type=whole(1), default=1, metavar="N", help="Which conflict (default 1).")
@options.json_flag()
@options.for_reading
def explain(
    cnf: str | None,
    decide: list[int],
    max_conflicts: int,
    dot: str | None,
    conflict: int,
    **shared: Any,
) -> None:
    """Show clause learning at work, step by step."""
    request = Request(**shared)
    Request(output=dot or "-").protect(cnf or "-")
    if request.draw:
        picture_format(request.draw, "--draw")
    encoded = _read(cnf, request)
    formula = encoded.formula
    if formula.weighted or formula.prefix:
        raise InputError("explain takes a plain CNF, with no weights or quantifiers")
    for literal in decide:
        if not 0 < abs(literal) <= formula.variable_count:
            raise InputError(
                f"--decide has {literal}, but the variables are 1..{formula.variable_count}"
            )
    solver = Cdcl(formula, formula.variable_count, decide)
    steps: list[dict[str, Any]] = []
    conflicts: list[Conflict] = []

    def run() -> Iterator[str]:
        for event in solver:
            if request.json:
                steps.append(trace.event_record(event))
            else:
                yield from trace.event_lines(event, solver.clauses)
            if isinstance(event, Conflict):
                conflicts.append(
                    event if len(conflicts) + 1 == conflict else event._replace(trail=())
                )
                if len(conflicts) == max_conflicts:
                    break
        yield _ending(encoded, solver.model, conflicts, steps if request.json else None)

    with open_output(request.output) as stream:
        write_lines(stream, run())
    if len(conflicts) >= conflict:
        _show_conflict(conflicts[conflict - 1], solver.clauses, dot, request.draw)
    elif dot or request.draw:
        warn(f"the run had {counted(len(conflicts), 'conflict')}, so no graph is written")


def _show_conflict(
    conflict: Conflict, clauses: list[list[int]], dot: str | None, picture: str | None
) -> None:
    if dot:
        with open_output(dot) as stream:
            write_lines(stream, trace.dot_lines(conflict, clauses))
    if picture:
        title = (
            f"Conflict at level {conflict.level}: learn ({' '.join(map(str, conflict.learned))})"
        )
        draw(trace.conflict_figure(conflict, clauses), title, picture)


def _ending(
    encoded: Encoded,
    model: list[int] | None,
    conflicts: list[Conflict],
    steps: list[dict[str, Any]] | None,
) -> str:
    status, why, solution = "UNKNOWN", "the limit on conflicts was reached", None
    if model is not None:
        status, why = "SAT", " ".join(map(str, model))
        solution = encoded.solution(Model(np.array(model, dtype=np.int32), len(model)))
    elif conflicts[-1].uip is None:
        status, why = "UNSAT", "the last conflict rests on no decision"
    if steps is None:
        return f"{status}: {why}"
    lessons = [step for step in steps if step.get("uip")]
    lessons = [{key: step[key] for key in ("level", "learned", "backjump")} for step in lessons]
    facts = {"status": status, "solution": solution, "checked": solution is not None}
    return plain.json_line(
        {"conflicts": lessons, **facts, "steps": steps, "input": input_of(encoded)}
    )


def _read(cnf: str | None, request: Request) -> Encoded:
    path = or_piped(cnf, "CNF")
    request.protect(path)
    return load(path, request)

"""The options that commands share."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import click

from cnfkit.analysis.bdd import ORDERS
from cnfkit.cli.help import SOLVING, Command, Option
from cnfkit.cnf.formula import MAX_CLAUSES
from cnfkit.encodings.registry import AMO, CARD
from cnfkit.errors import InputError
from cnfkit.registry import Registry
from cnfkit.search.strategies import STRATEGIES
from cnfkit.solvers.registry import DEFAULT, DEFAULT_VARIABLE, SOLVERS

F = TypeVar("F", bound=Callable[..., Any])
Decorator = Callable[[Any], Any]

_FORMULA = "Formula"
_OUTPUT = "Output"


def _named(name: str, registry: Registry[Any], **settings: Any) -> Decorator:
    """An option that takes a name in a registry. An alias becomes the name that it stands for."""

    def resolve(ctx: click.Context, param: click.Parameter, value: str | None) -> str | None:
        try:
            return None if value is None else str(registry[value].name)
        except InputError as error:
            raise click.BadParameter(str(error)) from None

    def complete(ctx: click.Context, param: click.Parameter, start: str) -> list[str]:
        return [entry.name for entry in registry if entry.name.startswith(start)]

    return option(name, metavar="NAME", callback=resolve, shell_complete=complete, **settings)


def whole(least: int, most: int | None = None) -> click.IntRange:
    kind = click.IntRange(least, most)
    kind.name = "whole number"
    return kind


def positive(ctx: click.Context, param: click.Parameter, seconds: float | None) -> float | None:
    if seconds is not None and not seconds > 0:
        raise click.BadParameter("it must be a positive number of seconds.")
    return seconds


class Megabytes(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    name = "size"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?) ?([MG]?)I?B?", str(value).upper())
        size = round(float(match[1]) * (1024 if match[2] == "G" else 1)) if match else 0
        return size or self.fail("write it as 500M or 4G.", param, ctx)


NATURAL = whole(0)
# Nothing is checked here: a pipeline may create the file later, and a reader's message is better.
PATH = click.Path(readable=False, allow_dash=True)

command = partial(click.command, cls=Command)
option = partial(click.option, cls=Option)
flag = partial(option, is_flag=True)


def together(*decorators: Decorator) -> Callable[[F], F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def choice(flags: str, names: Sequence[str], text: str, **settings: Any) -> Decorator:
    """An option that takes one of `names`, of which the first is the default."""
    text = f"{text}: {names[0]} (default), {', '.join(names[1:])}."
    settings = {"default": names[0], "metavar": "NAME", "help": text} | settings
    return option(*flags.split(), type=click.Choice(names), **settings)


def models(names: Sequence[str], also: str = "") -> Decorator:
    return choice(f"{also} --encoding encoding", names, "The model", default=None, section=_FORMULA)


def file_format(names: Sequence[str], shown: str | None = None) -> Decorator:
    text = f"If the file does not show it: {shown or ', '.join(names)}."
    return option("--format", type=click.Choice(names), metavar="NAME", help=text)


text_encoding = option(
    "--text-encoding", metavar="NAME", help="For a file that is not Unicode, such as cp1251."
)
sheet = option("--sheet", metavar="NAME", help="The sheet of a workbook.")


def symmetry(text: str) -> Decorator:
    return option("--symmetry/--no-symmetry", default=None, help=text, section=_FORMULA)


# Taken and ignored where there is nothing to break, so that one script can drive every problem.
no_symmetry = option("--symmetry/--no-symmetry", default=None, hidden=True)
_max_clauses = option(
    "--max-clauses",
    type=NATURAL,
    default=MAX_CLAUSES,
    metavar="N",
    help=f"Refuse a larger formula (default {MAX_CLAUSES:,}).",
    section=_FORMULA,
)
_solving = partial(option, section=SOLVING)
json_flag = partial(flag, "--json", help="Print the result as JSON.")
draw = partial(option, "--draw", type=PATH, metavar="FILE", help="A picture: .svg, .png or .pdf.")
_exit_codes = partial(
    flag, "--sat-exit-codes", help="Exit with 10 for SAT, 20 for UNSAT, 30 for OPTIMAL."
)
_output = option(
    "-o",
    "--output",
    type=PATH,
    default="-",
    metavar="FILE",
    help="Write here, whole or not at all; .gz, .xz, .zst and the like compress.",
    section=_OUTPUT,
)
_plain = flag("--plain", help="No comment lines, tables or progress.", section=_OUTPUT)
_search = together(
    _named(
        "--solver",
        SOLVERS,
        section=SOLVING,
        help=f"See 'cnfkit list solvers' (default ${DEFAULT_VARIABLE}, or {DEFAULT}).",
    ),
    _solving("--solver-cmd", metavar="'CMD ARGS'", help="Any program; {cnf} and {out} are files."),
    _solving(
        "--timeout",
        type=float,
        callback=positive,
        metavar="SECONDS",
        help="For the whole command.",
    ),
    _solving("--all", is_flag=True, help="List every solution, one a line."),
    _solving("--count", is_flag=True, help="Count the solutions."),
    _solving("--limit", type=whole(1), metavar="N", help="List, or count, at most N."),
    choice("--bdd-order", list(ORDERS), "For the solver bdd", default=None, section=SOLVING),
    _solving("--bdd-reorder", is_flag=True, help="Let it reorder the variables as it goes."),
    _solving(
        "--proof", type=PATH, metavar="FILE", help="Write a DRAT proof of UNSAT, or of an optimum."
    ),
    _solving("--proof-formula", type=PATH, metavar="FILE", help="Write the CNF that it refutes."),
    _solving("--certify", is_flag=True, help="Have an independent checker confirm the proof."),
    draw(section=SOLVING),
    json_flag(section=SOLVING),
    _exit_codes(section=SOLVING),
)
_optimising = together(
    _solving(
        "--strategy",
        type=click.Choice(STRATEGIES),
        metavar="NAME",
        help=f"For an optimum: {', '.join(STRATEGIES)}.",
    ),
    _solving("--jobs", type=whole(1), metavar="N", help="Cores to use (default: all, up to 4)."),
)
_seed = option(
    "--seed",
    type=whole(0, 2_000_000_000),
    default=0,
    metavar="N",
    help="Fixes every random choice (default 0).",
    section=_FORMULA,
)
_reading = together(
    flag("--relaxed", help="Accept fewer clauses than the 'p' line says.", section=_FORMULA),
    file_format(["cnf", "wcnf"]),
    _max_clauses,
)

_posing = together(
    _named(
        "--amo",
        AMO,
        help="At-most-one encoding: see 'cnfkit list amo'.",
        section=_FORMULA,
    ),
    _named(
        "--card",
        CARD,
        help="Cardinality encoding: see 'cnfkit list card'.",
        section=_FORMULA,
    ),
    _seed,
    _max_clauses,
    _solving("--solve", is_flag=True, help="Print the checked answer instead of the formula."),
    _search,
    _output,
    _plain,
)
# Scripts pass --jobs to every command alike. One question to a solver takes one core.
for_problem = together(_posing, _solving("--jobs", type=whole(1), hidden=True))
for_optimisation = together(
    flag("--wcnf", help="Write MaxSAT, in the dialect of 2022.", section=_FORMULA),
    flag("--wcnf-legacy", help="Write MaxSAT with a 'p wcnf' line.", section=_FORMULA),
    _posing,
    _optimising,
)
for_solve = together(_reading, _seed, _search, _optimising, _output, _plain)
for_decode = together(
    _reading,
    draw(section=_OUTPUT),
    json_flag(section=_OUTPUT),
    _exit_codes(section=_OUTPUT),
    _output,
    _plain,
)
for_reading = together(_reading, _output, _plain)

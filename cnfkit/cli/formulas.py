"""The commands that start from a CNF file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated

import click

import cnfkit
from cnfkit.api.files import (
    MAX_CLAUSES,
    Format,
    MaxClauses,
    Relaxed,
    as_clauses,
    as_subject,
    read_file,
)
from cnfkit.api.inspection import TARGETS
from cnfkit.api.printing import say_what_was_read
from cnfkit.api.problems import formula_options
from cnfkit.cli.answers import open_printer, print_result, printing_options, solve_and_print
from cnfkit.cli.parsing import Values, command
from cnfkit.support.errors import UsageError
from cnfkit.support.parameters import OUTPUT, Argument, Option, declared_by, values_for

_ASSUME = Option(
    "Fix a variable, by number or by name. May be repeated.",
    name="assume",
    metavar="LITERAL",
    type=Sequence[str],
    default=(),
)


def _read(
    cnf: Annotated[str, Argument(reads=True)] = "-",
    format: Format = None,
    relaxed: Relaxed = False,
    max_clauses: MaxClauses = MAX_CLAUSES,
) -> "cnfkit.Encoded":
    return read_file(cnf, format, relaxed, max_clauses)


def _file(values: Values) -> "cnfkit.Encoded":
    return _read(**values_for(_read, values))


def _reader(values: Values) -> Callable[[], "cnfkit.Encoded"]:
    return lambda: as_clauses(_file(values))


def _command(
    run: Callable[[Values], None], examples: list[str], declared: dict[str, Option]
) -> click.Command:
    declared = declared_by(_read) | declared | printing_options("output", "plain")
    return command(run.__name__.lstrip("_"), run.__doc__ or "", examples, declared, run)


def solve() -> click.Command:
    def _solve(values: Values) -> None:
        """Solve a CNF, WCNF or QDIMACS file, and check the answer.

        It also takes the files that 'cnfkit encode' takes. A file that cnfkit wrote is decoded, and
        any other gets 's' and 'v' lines. CNF defaults to standard input.
        """
        asked = {"assume": values["assume"], "by_clause": True}
        solve_and_print(lambda: as_subject(_file(values)), values, **asked)

    examples = [
        "cnfkit color gen:petersen -k 3 | cnfkit solve",
        "cnfkit clique gen:queen:5 --wcnf | cnfkit solve",
        "cnfkit pigeonhole 3 3 --plain | cnfkit solve --solver pycosat --count",
    ]
    printing = printing_options("all", "count", "draw", "json", "csv", "sat_exit_codes")
    return _command(_solve, examples, {"assume": _ASSUME} | formula_options() | printing)


def decode() -> click.Command:
    def _decode(values: Values) -> None:
        """Turn any solver's output into the checked answer."""
        decoded = partial(cnfkit.decode, partial(_file, values), values["model"])
        print_result(lambda _: decoded(), values)

    note = "is what the solver printed for CNF, or its result file. It defaults to standard input."
    paths = Argument(name="cnf", reads=True), Argument(note, name="model", default="-", reads=True)
    example = "cnfkit color gen:petersen -k 3 | tee f.cnf | cadical | cnfkit decode f.cnf"
    output = _output("draw", "json", "csv", "sat_exit_codes")
    return _command(_decode, [example], {path.name: path for path in paths} | output)


def info() -> click.Command:
    def _info(values: Values) -> None:
        """Show a formula's sizes, clause widths and class.

        A renaming lists the variables whose negation makes the formula Horn.
        """
        facts = cnfkit.info(_reader(values)())
        with open_printer(values) as printer:
            if values["json"]:
                printer.value(facts)
            else:
                hidden = ["input"] + ["shown"] * (facts["shown"] is None)
                rows = [row for row in facts.items() if row[0] not in hidden]
                printer.table(["property", "value"], rows, header=False)

    examples = ["cnfkit pigeonhole 4 | cnfkit info", "cnfkit info instances/half-adder.cnf --json"]
    return _command(_info, examples, _output("json"))


def convert() -> click.Command:
    def _convert(values: Values) -> None:
        """Rewrite a formula. If it has a cnfkit header, it still decodes."""
        to, forms = values["to"], ", ".join(TARGETS)
        if not (to or any(values[name] for name in ("simplify", "shuffle", "xorify", "cubes"))):
            raise UsageError(f"give --simplify, --shuffle, --xorify, or --to with one of {forms}")
        encoded = cnfkit.convert(_reader(values)(), **values_for(cnfkit.convert, values))
        if not values["plain"]:
            say_what_was_read(encoded.input)
        cnfkit.write(encoded, values["output"], plain=values["plain"], legacy=to == "wcnf-legacy")

    examples = [
        "cnfkit pigeonhole 6 6 | cnfkit convert --to 3cnf | cnfkit solve",
        "cnfkit clique gen:petersen --wcnf | cnfkit convert --to wcnf-legacy",
        "cnfkit pigeonhole 4 4 | cnfkit convert --xorify 2 --shuffle --seed 7 | cnfkit solve",
        "cnfkit color gen:petersen -k 3 | cnfkit convert --simplify | cnfkit solve",
        "cnfkit pigeonhole 7 | cnfkit convert --to icnf --cubes 20 -o cubes.icnf",
    ]
    return _command(_convert, examples, declared_by(cnfkit.convert))


def names() -> click.Command:
    def _names(values: Values) -> None:
        """Show what each named variable of a CNF means."""
        meanings = cnfkit.names(_reader(values)())
        with open_printer(values) as printer:
            if values["json"]:
                printer.value(meanings)
            else:
                printer.table(["variable", "meaning"], meanings.items(), header=False)

    example = "cnfkit color instances/australia.csv -k 3 | cnfkit names"
    return _command(_names, [example], _output("json", "csv"))


def explain() -> click.Command:
    def _explain(values: Values) -> None:
        """Show clause learning at work, step by step."""
        explanation = cnfkit.explain(_reader(values)(), **values_for(cnfkit.explain, values))
        with open_printer(values) as printer:
            printer.report(explanation)

    example = "cnfkit explain instances/learning.cnf --decide 1,2,3,4 --dot conflict.dot"
    return _command(_explain, [example], declared_by(cnfkit.explain) | _output("json"))


def _output(*names: str) -> dict[str, Option]:
    """For a command that solves nothing, these options are only about its output."""
    return {name: replace(o, section=OUTPUT) for name, o in printing_options(*names).items()}

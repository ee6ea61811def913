"""`cnfkit formula`."""

from functools import partial
from typing import Any

import click

from cnfkit.cli import options
from cnfkit.cli.options import PATH, command, flag, option
from cnfkit.cli.posing import run_problem
from cnfkit.cli.printing import write_lines
from cnfkit.cli.request import Request
from cnfkit.cli.running import run_search
from cnfkit.examining import examine
from cnfkit.logic.parsing import parse_formula, read_formula, spelt
from cnfkit.problems.encoded import encode_problem
from cnfkit.problems.propositional.problem import Propositional
from cnfkit.report.plain import json_line
from cnfkit.text.output import open_output


@command(
    examples=[
        "cnfkit formula -e '(~f -> g) & ~(g | h)' --solve",
        "cnfkit formula -e 'a & (a -> b) -> b' --tautology",
        "cnfkit formula instances/line-up.logic --backbone --assume '~Gil'",
    ]
)
@click.argument("file", type=PATH, required=False)
@option("-e", "--expression", metavar="TEXT", multiple=True, help="A constraint, in place of FILE.")
@option("--assume", metavar="[~]NAME", multiple=True, help="Fix a variable. May be repeated.")
@flag("--tautology", help="Prove that it always holds, or give a counterexample.")
@flag("--backbone", help="List what holds in every solution.")
@flag("--why", help="If there is no solution, name a minimal set of lines that conflict.")
@flag("--dnf", help="Only print the disjunctive normal form.")
@options.text_encoding
@options.models(Propositional.encodings, "--method")
@options.no_symmetry
@options.for_problem
def formula(
    file: str | None,
    expression: tuple[str, ...],
    assume: tuple[str, ...],
    tautology: bool,
    backbone: bool,
    why: bool,
    dnf: bool,
    **shared: Any,
) -> None:
    """Any formula: one constraint a line.

    By falling precedence: ~, &, xor, |, -> and <->. Also true, false, if-then-else, atmost(K, ...),
    atleast, exactly, 'let NAME = ...', and leading forall and exists lines. The spellings of sympy,
    LaTeX and textbooks are read too.
    """
    request = Request(**shared)
    if (file is None) == (not expression):
        raise click.UsageError("Give FILE or -e TEXT, and not both.")
    asked = [
        "--dnf" * dnf,
        "--backbone" * backbone or "--why" * why,
        "--tautology" * tautology or "listing or counting" * request.enumerating,
    ]
    if len(clashing := list(filter(None, asked))) > 1:
        raise click.UsageError(f"{clashing[0]} does not go with {clashing[1]}.")
    request.protect(file or "-")
    assumed = _assumptions(assume)

    def read() -> Propositional:
        if file is None:
            sentence = parse_formula("\n".join(expression), "-e")
        else:
            sentence = read_formula(file, text_encoding=request.text_encoding)
        return Propositional(sentence, assumed, tautology)

    if dnf:
        _print_terms(read(), request)
    elif (tautology or backbone or why) and not request.enumerating:
        search = partial(examine, backbone=backbone, why=why)
        run_search(
            Propositional.name, lambda: encode_problem(read(), request.options), request, search
        )
    else:
        run_problem(Propositional.name, read, request)


def _assumptions(texts: tuple[str, ...]) -> dict[str, bool]:
    assumed: dict[str, bool] = {}
    for text in map(str.strip, texts):
        negative = text.startswith(("~", "!", "¬"))
        name = text[negative:].strip().strip('"')
        if assumed.setdefault(name, not negative) == negative:
            raise click.UsageError(f"--assume makes {name!r} both true and false.")
    return assumed


def _print_terms(problem: Propositional, request: Request) -> None:
    """One term a line, as a formula that cnfkit reads."""
    terms = problem.terms(request.max_clauses)
    words = [[("" if value else "~") + spelt(name) for name, value in t.items()] for t in terms]
    text = " |\n".join(" & ".join(term) or "true" for term in words) or "false"
    if request.json:
        text = json_line({"problem": problem.name, "dnf": terms, "input": problem.input()})
    with open_output(request.output) as stream:
        write_lines(stream, [text])

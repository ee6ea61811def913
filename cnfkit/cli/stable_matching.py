"""`cnfkit stable-matching`."""

from typing import Any

import click

from cnfkit.cli import options
from cnfkit.cli.options import NATURAL, PATH, command, option
from cnfkit.cli.posing import run_problem
from cnfkit.cli.printing import write_lines
from cnfkit.cli.request import Request
from cnfkit.errors import warn
from cnfkit.markets.matchings import read_matching
from cnfkit.markets.reading import FORMATS, read_market
from cnfkit.markets.stability import COUPLES_RULES
from cnfkit.problems.stable.problem import OBJECTIVES, SIZE, StableMatching
from cnfkit.report.plain import json_line
from cnfkit.text.output import open_output
from cnfkit.text.wording import counted, printable


@command(
    StableMatching.name,
    examples=[
        "cnfkit stable-matching instances/residents.prefs --solve",
        "cnfkit stable-matching instances/dance.prefs --objective egalitarian --solve",
        "cnfkit stable-matching instances/dance.prefs --verify instances/dance.pairs",
    ],
)
@click.argument("prefs", type=PATH)
@option("-k", type=NATURAL, metavar="K", help="At least K residents are matched.")
@options.choice("--objective", OBJECTIVES, "Which to choose")
@options.choice("--couples-rule", COUPLES_RULES, "When a couple blocks at one hospital")
@option("--max-blocking", type=NATURAL, default=0, metavar="N", help="Allow N blocking pairs.")
@option("--verify", type=PATH, metavar="FILE", help="List the blocking pairs of this matching.")
@options.file_format(FORMATS)
@options.sheet
@options.text_encoding
@options.models(StableMatching.encodings)
@options.symmetry("In a search, leave out pairs that cannot be stable (default).")
@options.for_optimisation
def stable_matching(
    prefs: str,
    k: int | None,
    objective: str,
    couples_rule: str,
    max_blocking: int,
    verify: str | None,
    sheet: str | None,
    **shared: Any,
) -> None:
    """Match two sides so that no pair would rather have each other.

    PREFS has a line such as 'Ann: City > Bay = Hill' for everyone, and may have capacities,
    'City (2): ...', and couples, 'Bo + Cy: City + Bay > Hill + -'.
    """
    request = Request(**shared)
    request.protect(prefs, verify or "-")

    def read() -> StableMatching:
        market = read_market(prefs, request.format, text_encoding=request.text_encoding)
        return StableMatching(market, k, objective, couples_rule, max_blocking)

    if verify is not None:
        if verify == prefs == "-":
            raise click.UsageError("PREFS and the matching cannot both be standard input.")
        _verify(read(), verify, sheet, request)
        return
    if sheet is not None:
        raise click.UsageError("--sheet is for the workbook of --verify.")
    if objective != SIZE and not (request.solving or request.weighted):
        warn("--objective has no effect on a CNF; give --solve or --wcnf")
    run_problem(StableMatching.name, read, request)


def _verify(problem: StableMatching, path: str, sheet: str | None, request: Request) -> None:
    given = read_matching(path, problem.market, text_encoding=request.text_encoding, sheet=sheet)
    solution = problem.solution_of(given, with_blocking=True)
    blocking = solution.pop("blocking")
    status = "UNSTABLE" if blocking else "STABLE"
    lines = [f"{status}: {counted(len(blocking), 'blocking pair')}"]
    lines += [printable(pair["why"]) for pair in blocking]
    if request.json:
        facts = {"stable": not blocking, "blocking": blocking, "solution": solution}
        facts |= {"checked": True, "input": problem.input()}
        lines = [json_line({"problem": problem.name, "status": status, **facts})]
    with open_output(request.output) as stream:
        write_lines(stream, lines)

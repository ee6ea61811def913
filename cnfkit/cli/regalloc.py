"""`cnfkit regalloc`."""

from functools import partial
from typing import Any

import click

from cnfkit.cli import options
from cnfkit.cli.options import NATURAL, PATH, command, flag, option, whole
from cnfkit.cli.posing import run_problem
from cnfkit.cli.printing import write_lines
from cnfkit.cli.request import Request
from cnfkit.kernels.kernel import read_program
from cnfkit.problems.regalloc.problem import MAX_COST, RegisterAllocation
from cnfkit.text.output import open_output

_COST = whole(0, MAX_COST)


@command(
    examples=[
        "cnfkit regalloc instances/determinant.tac -r 3 --solve",
        "cnfkit regalloc instances/butterfly.tac -r 4 -k 11 --keep-order > butterfly.cnf",
        "cnfkit regalloc instances/horner.tac --show-ssa",
    ]
)
@click.argument("program", type=PATH)
@option("-r", "--registers", type=NATURAL, metavar="N", help="The machine has N registers.")
@option("-k", type=NATURAL, metavar="K", help="Cost at most K. Without it, --solve optimises.")
@flag("--keep-order", help="Run the operations in the order of the source.")
@option("--recompute", type=NATURAL, default=0, metavar="N", help="Allow N operations more.")
@option("--load-cost", type=_COST, default=1, metavar="C", help="What a load costs (default 1).")
@option("--store-cost", type=_COST, default=1, metavar="C", help="What a store costs (default 1).")
@flag("--show-ssa", help="Only print the program in single-assignment form.")
@options.text_encoding
@options.models(RegisterAllocation.encodings)
@options.no_symmetry
@options.for_optimisation
def regalloc(
    program: str,
    registers: int | None,
    k: int | None,
    keep_order: bool,
    recompute: int,
    load_cost: int,
    store_cost: int,
    show_ssa: bool,
    **shared: Any,
) -> None:
    """Compile straight-line code with the fewest loads and stores.

    PROGRAM has assignments such as 'x = (a + b) * c', and perhaps 'in a:R1' and 'out x'.
    """
    request = Request(**shared)
    request.protect(program)
    read = partial(read_program, program, text_encoding=request.text_encoding)
    if show_ssa:
        kernel = read()
        with open_output(request.output) as stream:
            write_lines(stream, kernel.ssa_lines())
        return
    if registers is None:
        raise click.UsageError("Give the number of registers with -r N.")
    settings = registers, k, keep_order, recompute, load_cost, store_cost
    run_problem(
        RegisterAllocation.name,
        lambda: RegisterAllocation(read(), *settings),
        request,
    )

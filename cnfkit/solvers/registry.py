"""The solvers that `--solver` can name, and what each can do."""

import os
from dataclasses import replace

from cnfkit.analysis.bdd import ORDERS
from cnfkit.solvers.base import DEFAULT as DEFAULT
from cnfkit.solvers.base import DEFAULT_VARIABLE as DEFAULT_VARIABLE
from cnfkit.solvers.base import Solver
from cnfkit.solvers.embedded import Embedded
from cnfkit.solvers.programs import Program
from cnfkit.support.errors import InputError, SolverError
from cnfkit.support.registry import Registry, unknown_name

_TEXT_PROOF = ("--no-binary", "{cnf}", "{proof}")
_LINEAR = "cnfkit.solvers.builtin:Linear"
_SAMPLERS = "cnfkit.solvers.samplers"
BDD = Embedded(
    "bdd",
    "Binary decision diagrams; counts without listing",
    "cnfkit.solvers.builtin:Bdd",
    module="dd",
    package="bdd",
    is_extra=True,
    settings=(next(iter(ORDERS)),),
    counts=True,
)
# These only count or sample, so `--solver` cannot name them.
GANAK = Embedded(
    "ganak", "Ganak", "cnfkit.solvers.ganak:Ganak", "pyganak", "count", is_extra=True, counts=True
)
SAMPLERS = {
    "unigen": Embedded("unigen", "UniGen", f"{_SAMPLERS}:UniGen", "pyunigen", "pyunigen"),
    "cmsgen": Embedded("cmsgen", "CMSGen", f"{_SAMPLERS}:CmsGen", "pycmsgen", "pycmsgen"),
}

SOLVERS: Registry[Solver] = Registry(
    "solver",
    "cnfkit.solvers",
    [
        Embedded("cadical103", "CaDiCaL 1.0.3", proves=True),
        Embedded("cadical153", "CaDiCaL 1.5.3", proves=True),
        Embedded("cadical195", "CaDiCaL 1.9.5", proves=True, other_names=("rc2",)),
        Embedded("cadical300", "CaDiCaL 3.0.0", proves=True),
        Embedded(
            "cryptosat",
            "CryptoMiniSat",
            module="pycryptosat",
            package="pycryptosat",
            budgeted=False,
        ),
        Embedded("ergo", "Ergo", proves=True),
        Embedded("gluecard3", "Gluecard 3", proves=True),
        Embedded("gluecard4", "Gluecard 4", proves=True),
        Embedded("glucose3", "Glucose 3", proves=True),
        Embedded("glucose4", "Glucose 4.1", proves=True),
        Embedded("glucose42", "Glucose 4.2.1", proves=True),
        # Kissat ignores assumptions, and aborts if a clause is added after a solve.
        Embedded("kissat404", "Kissat 4.0.4", reusable=False),
        Embedded("lingeling", "Lingeling", proves=True, budgeted=False),
        Embedded("maplechrono", "MapleLCMDistChronoBT", proves=True),
        Embedded("maplecm", "MapleCM", proves=True),
        Embedded("maplesat", "MapleCOMSPS"),
        Embedded("mergesat3", "MergeSat 3"),
        Embedded("minicard", "MiniCard"),
        Embedded("minisat22", "MiniSat 2.2"),
        Embedded("minisatep", "MiniSat with external propagators"),
        Embedded("minisatgh", "MiniSat, from its repository"),
        Embedded(
            "pycosat",
            "PicoSAT",
            "cnfkit.solvers.engines:Pycosat",
            module="pycosat",
            package="pycosat",
            reusable=False,
        ),
        Embedded("horn", "Horn formulas, in linear time", _LINEAR, "cnfkit", restricted=True),
        Embedded("2sat", "2-CNF, in linear time", _LINEAR, "cnfkit", restricted=True),
        BDD,
        Program(
            "cadical", "CaDiCaL", ("cadical", "-q"), ("--seed={seed}",), _TEXT_PROOF, proves=True
        ),
        Program("kissat", "Kissat", ("kissat", "-q"), ("--seed={seed}",), _TEXT_PROOF, proves=True),
        Program(
            "minisat",
            "MiniSat",
            ("minisat", "-verb=0", "{cnf}", "{out}"),
            ("-rnd-init", "-rnd-seed={seed}"),  # By default it makes no random choice.
        ),
        Program(
            "picosat", "PicoSAT", ("picosat",), ("-s", "{seed}"), ("-R", "{proof}"), proves=True
        ),
        Program(
            "cryptominisat5", "CryptoMiniSat", ("cryptominisat5", "--verb=0"), ("--random={seed}",)
        ),
        Program("clasp", "clasp", ("clasp",), ("--seed={seed}",), reads_wcnf=True),
        Program(
            "depqbf",
            "DepQBF",
            ("depqbf", "--qdo"),
            quantifiers=True,
            needs_prefix=True,
            newer_option="--no-dynamic-nenofex",  # Version 6 needs it for --qdo, and 5 rejects it.
        ),
    ],
)


def default_name() -> str:
    return os.environ.get(DEFAULT_VARIABLE) or DEFAULT


def choose_solver(name: str | None = None, command: str | None = None) -> Solver:
    """Returns the solver with that name or command, or the default. Raises if it cannot run."""
    solver: Solver
    if command is not None:
        if name is not None:
            raise InputError("give a solver's name or a solver command, not both")
        solver = Program.from_command_line(command)
    elif name is not None:
        solver = SOLVERS[name]
    else:
        try:
            solver = SOLVERS[default_name()]
        except InputError as error:
            raise InputError(error.fact, DEFAULT_VARIABLE) from None
    if why := solver.missing():
        raise SolverError(f"the solver {solver.name} cannot run: {why}; see 'cnfkit list solvers'")
    return solver


def tuned_bdd(solver: Solver, order: str | None, reorder: bool) -> Solver:
    """Apply the BDD options to the solver. Giving them for any other solver is an error."""
    if order is None and not reorder:
        return solver
    if solver is not BDD:
        raise InputError(f"a variable order is for the solver bdd, and not for {solver.name}")
    if order is not None and order not in ORDERS:
        raise InputError(unknown_name("variable order", order, list(ORDERS)))
    return replace(BDD, settings=(order or BDD.settings[0], *["reorder"] * reorder))

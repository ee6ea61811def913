"""`SolveOptions`: the choices that shape a search."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Annotated, TypeAlias

from cnfkit.analysis.bdd import ORDERS
from cnfkit.cnf.literals import Literals
from cnfkit.core.options import EncodeOptions
from cnfkit.search.result import Result
from cnfkit.search.strategies import AUTO, STRATEGIES
from cnfkit.solvers.base import DEFAULT, DEFAULT_VARIABLE, Solver
from cnfkit.support.errors import InputError
from cnfkit.support.parameters import SOLVING, Option
from cnfkit.support.registry import Registry
from cnfkit.text.source import PathName

# It gets a matrix with a row of literals for each model, and the number of earlier models.
OnModels: TypeAlias = Callable[[Literals, int], object]

MOST_CUBES = 10_000_000


def _solvers() -> Registry[Solver]:
    """Imported when needed, so that writing a formula loads no solver."""
    from cnfkit.solvers.registry import SOLVERS

    return SOLVERS


def positive_seconds(text: str) -> float:
    with suppress(ValueError):
        if (seconds := float(text)) > 0:
            return seconds
    raise ValueError("it must be a positive number of seconds.")


def check_number_of_cubes(cubes: int) -> None:
    if not (isinstance(cubes, Integral) and 1 <= cubes <= MOST_CUBES):
        raise InputError(f"the number of cubes must be from 1 to {MOST_CUBES:,}")


def _file_name(text: str) -> str:
    if not text:
        raise ValueError("the name of the file is empty.")
    return text


_usual = partial(Option, section=SOLVING, solves=True)
_rare = partial(_usual, brief=False)
# A proof or an explanation is about one answer, so it excludes these options.
_ENUMERATING = ("all", "count", "limit", "sample")
_NOT_WITH_SAMPLES = ("all", "count", "limit", "each", "draw", "dnf")
_proof_file = partial(_rare, writes=True, excludes=(*_ENUMERATING, "each"))
_explanation = partial(Option, solves=True, excludes=(*_ENUMERATING, "tautology", "dnf"))


@dataclass(frozen=True, kw_only=True)
class SolveOptions(EncodeOptions):
    """It includes the options of encoding, since a search for an optimum encodes as it goes."""

    solver: Annotated[
        str | Solver | None,
        _usual(
            f"Default: ${DEFAULT_VARIABLE}, or {DEFAULT}.",
            choices=_solvers,
            excludes=("solver_cmd",),
        ),
    ] = None
    solver_cmd: Annotated[
        str | None, _rare("Any program; {cnf} and {out} are files.", metavar="'CMD ARGS'")
    ] = None
    timeout: Annotated[
        float | None, _usual("For the whole command.", metavar="SECONDS", parse=positive_seconds)
    ] = None
    strategy: Annotated[str, _rare("For an optimum:", choices=STRATEGIES)] = AUTO
    jobs: Annotated[int | None, _rare("Cores to use (default: all, up to 4).", least=1)] = None
    cubes: Annotated[
        int | None,
        _rare(
            "Split the question into about N cubes, and solve them side by side.",
            least=1,
            most=MOST_CUBES,
            excludes=("all", "sample", "each", "backbone", "why"),
        ),
    ] = None
    scheduler: Annotated[
        str | None, _rare("Solve the cubes on a Dask cluster.", metavar="tcp://HOST:PORT")
    ] = None
    checkpoint: Annotated[
        PathName | None,
        _rare("Record the finished cubes, and go on from them.", writes=True, parse=_file_name),
    ] = None
    bdd_order: Annotated[
        str | None, _rare("For the solver bdd, by default the first:", choices=list(ORDERS))
    ] = None
    bdd_reorder: Annotated[bool, _rare("Let it reorder the variables as it goes.")] = False
    proof: Annotated[
        PathName | None, _proof_file("Write a DRAT proof of UNSAT, or of an optimum.")
    ] = None
    proof_formula: Annotated[PathName | None, _proof_file("Write the CNF that it refutes.")] = None
    certify: Annotated[
        bool, _rare("Have an independent checker confirm the answer.", excludes=_ENUMERATING)
    ] = False
    certificate: Annotated[
        PathName | None,
        _proof_file("Write what 'cnfkit verify' needs to check the answer.", parse=_file_name),
    ] = None
    backbone: Annotated[bool, _explanation("List what holds in every solution.")] = False
    why: Annotated[bool, _explanation("If it is UNSAT, name a minimal conflict.")] = False
    assume: Sequence[int | str] = ()  # Literals of the formula, as numbers or as in `names`.
    by_clause: bool = False  # `why` names clauses, even if the formula's problem has lines.
    on_better: Callable[[Result], object] | None = None  # It gets each step towards an optimum.
    progress: bool = False  # Show a live line on standard error.

    @property
    def wants_proof(self) -> bool:
        return bool(self.proof or self.proof_formula or self.certify or self.certificate)


@dataclass(frozen=True, kw_only=True)
class CountOptions(SolveOptions):
    limit: Annotated[int | None, _rare("List, or count, at most N.", least=1)] = None
    sample: Annotated[
        int | None,
        _rare("List N solutions at random.", least=1, excludes=_NOT_WITH_SAMPLES),
    ] = None
    sampler: Annotated[
        str | None, _rare("For --sample, by default by size:", choices=["unigen", "cmsgen"])
    ] = None
    on_solution: Callable[[Result], object] | None = None  # It gets each solution as it is found.
    on_models: OnModels | None = None  # For a plain formula, it takes the place of `on_solution`.

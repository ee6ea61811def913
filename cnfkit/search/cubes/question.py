"""`Question`: all that a worker needs to know, besides its cubes."""

from dataclasses import dataclass

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.core.encoded import Encoded
from cnfkit.search.count.enumerate import occurring
from cnfkit.search.count.run import shown_variables
from cnfkit.search.cubes.splitting import own_variables_first
from cnfkit.solvers.base import Solver
from cnfkit.solvers.registry import default_name


@dataclass(frozen=True)
class Question:
    """Whether the formula has a model, or with `shown`, how many assignments to those have one."""

    formula: Formula
    solver: Solver
    seed: int
    tiers: list[Literals]  # The variables to split on, as `Lookahead` takes them.
    shown: Literals | None = None
    has_problem: bool = False  # Whether a model stands for a solution, with a check of its own.
    wants_ganak: bool = False  # As without cubes, Ganak helps only the default solver.

    @classmethod
    def about(cls, encoded: Encoded, solver: Solver, seed: int, *, counting: bool) -> "Question":
        formula = encoded.formula.spelt_out()
        if not counting:
            return cls(formula, solver, seed, own_variables_first(encoded))
        # Splitting on any other variable could count one solution in both halves.
        shown = shown_variables(encoded)
        tiers, is_default = [occurring(formula, shown)], solver.name == default_name()
        return cls(formula, solver, seed, tiers, shown, bool(encoded.problem), is_default)

    @property
    def varied(self) -> Literals:
        """For a count: the shown variables that are in some clause."""
        return self.tiers[0]

    @property
    def weight(self) -> int:
        """For a count: each shown variable that is in no clause doubles it."""
        assert self.shown is not None
        return 1 << (len(self.shown) - len(self.varied))

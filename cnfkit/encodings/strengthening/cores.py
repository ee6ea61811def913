"""Lower bounds from unsatisfiable cores, by OLL (Morgado, Dodaro and Marques-Silva 2014).

A core is a set of costly literals of which one must be true. Its least weight comes off the gap,
and off each of its literals. New literals then charge that weight for each true one beyond the
first. The bound means the same as before, but leaves less room.
"""

from contextlib import suppress
from itertools import pairwise
from typing import Any

from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.strengthening.cost import Cost

_PROPAGATIONS = 15_000_000  # The budget.
_CONFLICTS_PER_CORE = 5_000
_PER_CONFLICT = 100  # A conflict counts as so many propagations.
_CONFLICTS_TO_SHRINK = 100
_LONGEST_SHRUNK = 200
_MAX_CLAUSES = 500_000


class _Stop(Exception):
    """The cost stays as it has been rewritten so far."""


def take_out_cores(constraints: Constraints, cost: Cost) -> None:
    """Rewrite the cost. The formula gets the cores as clauses, and their counters."""
    from pysat.solvers import Minisat22

    if constraints.formula.clause_count > _MAX_CLAUSES:
        return
    with Minisat22(constraints.formula) as solver, suppress(_Stop):
        _Oll(constraints, cost, solver).run()


class _Oll:
    def __init__(self, constraints: Constraints, cost: Cost, solver: Any) -> None:
        self._constraints, self._cost, self._solver = constraints, cost, solver
        self._assumed = 0
        # A counter's output is assumed only once the one before it has been in a core.
        self._next: dict[int, int] = {}
        self._dormant: set[int] = set()

    def run(self) -> None:
        """Heavy literals come first, and lighter ones join whenever no core is left."""
        cost = self._cost
        least = max(cost.weights.values(), default=0)
        while cost.gap >= 0 and least:
            for literal in cost.too_dear():
                self._add([-literal])
                del cost.weights[literal]
            if not self._disjoint_cores(least):
                lighter = max((w for w in cost.weights.values() if w < least), default=0)
                least = (lighter + 1) // 2

    def _disjoint_cores(self, least: int) -> bool:
        """Counters are added only after a whole round, which keeps its cores small."""
        cost, cores = self._cost, []
        heavy = [x for x, w in cost.weights.items() if w >= least and x not in self._dormant]
        heavy.sort(key=cost.weights.__getitem__, reverse=True)
        try:
            while cost.gap >= 0 and (core := self._core(heavy, _CONFLICTS_PER_CORE)) is not None:
                core = self._shrunk(core)
                price = min(cost.weights[x] for x in core)
                cost.gap -= price
                for literal in core:
                    cost.weights[literal] -= price
                    self._dormant.discard(self._next.get(literal, 0))
                self._add(core)
                cores.append((core, price))
                heavy = [x for x in heavy if cost.weights[x] >= least]
        finally:
            for core, price in cores if cost.gap >= 0 else ():
                excess, clauses = cost.charge_excess(self._constraints, core, 1, price)
                self._solver.append_formula(clauses)
                self._next.update(pairwise(excess))
                self._dormant.update(excess[1:])
            cost.weights = {x: w for x, w in cost.weights.items() if w}
        return bool(cores)

    def _core(self, literals: list[int], conflicts: int) -> list[int] | None:
        """Some of the literals that cannot all be false, if the solver soon finds such."""
        solver = self._solver
        self._assumed += len(literals)
        spent = solver.accum_stats()
        left = (
            _PROPAGATIONS
            - self._assumed
            - spent["propagations"]
            - _PER_CONFLICT * spent["conflicts"]
        )
        if left <= 0:
            raise _Stop
        solver.conf_budget(conflicts)
        solver.prop_budget(left)
        if solver.solve_limited([-literal for literal in literals]) is not False:
            return None
        if not (core := solver.get_core()):
            raise _Stop  # That there is no solution at all is for the user's solver to find.
        return [-literal for literal in core]

    def _shrunk(self, core: list[int]) -> list[int]:
        """Try to do without each literal, the lightest first."""
        core.sort(key=self._cost.weights.__getitem__)
        for literal in core[:] if 1 < len(core) <= _LONGEST_SHRUNK else ():
            if literal in core:
                smaller = self._core([x for x in core if x != literal], _CONFLICTS_TO_SHRINK)
                core = core if smaller is None else smaller
        return core

    def _add(self, clause: list[int]) -> None:
        self._constraints.formula.add(clause)
        self._solver.add_clause(clause)

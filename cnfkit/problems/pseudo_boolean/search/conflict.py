"""Subsets of a file's constraints, for `--why`."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cnfkit.cnf.linear import LinearConstraints
from cnfkit.cnf.literals import Bits, Literals, clause_lengths
from cnfkit.cnf.sums import Sums
from cnfkit.core.explanation import Parts
from cnfkit.core.problem import Problem, Record
from cnfkit.support.arrays import Indices


class ConstraintSubsets(Parts):
    """The parts are the clauses, then the XORs, and then the sums."""

    def __init__(
        self, linear: LinearConstraints, problem_of: Callable[[LinearConstraints], Problem]
    ) -> None:
        self._linear, self._problem_of = linear, problem_of
        sizes = (linear.clauses == 0).sum(), (linear.xors == 0).sum(), len(linear.sums.lengths)
        self._ends = np.cumsum(sizes)

    def suspects(self) -> Indices:
        return np.arange(self._ends[-1])

    def problem_on(self, parts: Indices) -> Problem:
        linear, (clauses, xors, sums) = self._linear, self._by_kind(parts)
        terms = np.repeat(sums, linear.sums.lengths)
        columns = [column[terms if i < 2 else sums] for i, column in enumerate(linear.sums)]
        subset = replace(
            linear,
            clauses=_only(linear.clauses, clauses),
            xors=_only(linear.xors, xors),
            sums=Sums(*columns),
        )
        return self._problem_of(subset)

    def describe(self, parts: Indices) -> Record:
        kinds = zip(("clause", "XOR", "sum"), self._by_kind(parts), strict=True)
        names = [f"{kind} {i + 1}" for kind, chosen in kinds for i in np.flatnonzero(chosen)]
        return {"constraints": names}

    def _by_kind(self, parts: Indices) -> list[Bits]:
        return np.split(np.isin(self.suspects(), parts), self._ends[:2])


def _only(chunk: Literals, chosen: Bits) -> Literals:
    return chunk[np.repeat(chosen, clause_lengths(chunk) + 1)]

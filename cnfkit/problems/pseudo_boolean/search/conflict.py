"""Subsets of a file's constraints, for `--why`."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cnfkit.cnf.literals import Bits, Literals, clause_lengths
from cnfkit.cnf.sums import Sums
from cnfkit.core.explanation import Parts
from cnfkit.core.problem import Record
from cnfkit.support.arrays import Indices

if TYPE_CHECKING:
    from cnfkit.problems.pseudo_boolean.problem import PseudoBoolean


class Subsystems(Parts):
    """The parts are the clauses, then the XORs, and then the sums."""

    def __init__(self, problem: "PseudoBoolean") -> None:
        self._problem, system = problem, problem.system
        sizes = (system.clauses == 0).sum(), (system.xors == 0).sum(), len(system.sums.lengths)
        self._ends = np.cumsum(sizes)

    def suspects(self) -> Indices:
        return np.arange(self._ends[-1])

    def problem_on(self, parts: Indices) -> "PseudoBoolean":
        system, (clauses, xors, sums) = self._problem.system, self._by_kind(parts)
        terms = np.repeat(sums, system.sums.lengths)
        columns = [column[terms if i < 2 else sums] for i, column in enumerate(system.sums)]
        smaller = replace(
            system,
            clauses=_only(system.clauses, clauses),
            xors=_only(system.xors, xors),
            sums=Sums(*columns),
        )
        return replace(self._problem, system=smaller)

    def describe(self, parts: Indices) -> Record:
        kinds = zip(("clause", "XOR", "sum"), self._by_kind(parts), strict=True)
        names = [f"{kind} {i + 1}" for kind, chosen in kinds for i in np.flatnonzero(chosen)]
        return {"constraints": names}

    def _by_kind(self, parts: Indices) -> list[Bits]:
        return np.split(np.isin(self.suspects(), parts), self._ends[:2])


def _only(chunk: Literals, chosen: Bits) -> Literals:
    return chunk[np.repeat(chosen, clause_lengths(chunk) + 1)]

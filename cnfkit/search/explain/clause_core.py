"""A minimal unsatisfiable set of clauses, by the solver's cores and by model rotation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.model import Model
from cnfkit.search.explain.unsat_core import BySelectors
from cnfkit.search.job import Job
from cnfkit.support.arrays import Indices


class ByClauses(BySelectors):
    """The members are the formula's clauses, counted from 0. The `assumed` literals always hold.

    Whenever half of the loaded clauses are gone, a new session gets the rest, with their variables
    renumbered. So a call costs as much as the conflict, and not as much as the formula.
    """

    def __init__(self, job: Job, formula: Formula, assumed: Sequence[int]) -> None:
        self._literals = formula.flat()
        self._starts = np.flatnonzero(np.append(0, self._literals) == 0)
        self._assumed = np.array(assumed, dtype=np.int32)
        count = formula.clause_count - len(assumed)
        super().__init__(job, formula, np.zeros(count, dtype=np.int32))

    def clause(self, index: int) -> list[int]:
        literals: list[int] = self._literals[self._starts[index] : self._starts[index + 1]].tolist()
        return literals[:-1]

    def _open(self) -> None:
        loaded = np.zeros(len(self._starts) - 1, dtype=np.bool_)
        loaded[self.members] = True
        literals = self._literals[np.repeat(loaded, np.diff(self._starts))]
        self._variables = np.union1d(np.abs(np.append(literals, self._assumed)), [0])
        self._formula = Formula(len(self._starts))
        self._formula.auxiliaries(len(self._variables) - 1)
        self._selectors[self.members] = selectors = self._formula.auxiliaries(len(self.members))
        ends = np.flatnonzero(literals == 0)
        self._formula.add_chunk(np.insert(self._renumbered(literals), ends, -selectors))
        self._formula.add_each(self._renumbered(self._assumed))
        self._loaded = len(self.members)
        self._clauses: dict[int, set[int]] = {}
        self._containing: dict[int, list[int]] = defaultdict(list)
        super()._open()

    def _renumbered(self, literals: Literals) -> Literals:
        numbers = np.searchsorted(self._variables, np.abs(literals))
        return np.where(literals < 0, -numbers, numbers).astype(np.int32)

    def _without(self, left_out: Indices, rest: Indices) -> Indices | None:
        if 2 * len(self.members) <= self._loaded:
            self._open()
        return super()._without(left_out, rest)

    def _needed_by(self, model: Model, left_out: int) -> Iterable[int]:
        """Recursive model rotation, after Belov and Marques-Silva (FMCAD 2011).

        The model falsifies one clause. If flipping one of its variables falsifies just one other,
        that is needed too, and the search goes on from there.
        """
        self._index_clauses()
        values = model[np.arange(1, len(self._variables))]
        true = set(np.where(values, self._variables[1:], -self._variables[1:]).tolist())
        members, fixed = set(self.members.tolist()), set(self._assumed.tolist())
        found = {left_out}
        # Each entry has the flip that led to a clause, and the clause's literals still to try.
        path = [(0, iter(self._clauses[left_out]))]
        while path:
            self._job.deadline.check()
            if not (literal := next(path[-1][1], 0)):
                if flipped := path.pop()[0]:
                    true ^= {flipped, -flipped}
            elif -literal not in fixed:
                true ^= {literal, -literal}
                touched = members.intersection(self._containing[-literal])
                false = [index for index in touched if true.isdisjoint(self._clauses[index])]
                if len(false) == 1 and not (false[0] in found or self._needed[false[0]]):
                    found.add(false[0])
                    path.append((literal, iter(self._clauses[false[0]])))
                else:
                    true ^= {literal, -literal}
        return found

    def _index_clauses(self) -> None:
        """It waits for the first model, since the solver's first core often leaves few clauses."""
        if not self._clauses:
            for index in self.members.tolist():
                self._clauses[index] = set(self.clause(index))
                for literal in self._clauses[index]:
                    self._containing[literal].append(index)

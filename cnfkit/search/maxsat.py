"""MaxSAT as a problem: satisfy the hard clauses, and falsify soft ones of the least weight."""

from dataclasses import dataclass

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, clause_starts
from cnfkit.cnf.model import Model
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints


@dataclass(frozen=True)
class MaxSat(Optimisation):
    """A solution gives a value to every variable of `formula`, auxiliary or not."""

    name = "wcnf"
    needs_k = False

    formula: Formula
    k: int | None = None

    def goal(self) -> str:
        return "model of the hard clauses"

    def trivial(self) -> tuple[int, None]:
        return 0, None

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        cnf.declare("every", self.formula.variable_count)
        cnf.extend(self.formula)
        soft = list(self.formula.soft_chunks())
        penalties = [np.empty(0, np.int32), *(_penalties(cnf, chunk) for chunk, _ in soft)]
        weights = [np.empty(0, np.int64), *(weights for _, weights in soft)]
        objective = Objective(np.concatenate(penalties), np.concatenate(weights))
        objective.restrict(cnf, constraints, self.k)
        return Layout(countable=True, objective=objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        signs = np.where(values["every"], 1, -1)
        return {"model": (signs * np.arange(1, len(signs) + 1)).tolist()}

    def model(self, solution: Solution) -> Model:
        return Model(np.array(solution["model"], dtype=np.int32), self.formula.variable_count)

    def check(self, solution: Solution) -> None:
        self.model(solution).check(self.formula)
        require(self.k is None or self.objective(solution) <= self.k, "it costs too much")

    def objective(self, solution: Solution) -> int:
        return self.model(solution).cost(self.formula)

    def listing(self, solution: Solution) -> Listing:
        rows = [[literal] for literal in solution["model"]]
        return Listing(f"cost {self.objective(solution):,}", ["literal"], rows)


def _penalties(cnf: Formula, soft: Literals) -> Literals:
    """For each soft clause, a relaxation literal that must be true if the clause is false."""
    starts, ends = clause_starts(soft), np.flatnonzero(soft == 0)
    wide = ends - starts != 1
    penalties = -soft[starts]
    penalties[wide] = cnf.auxiliaries(int(wide.sum()))
    relaxed = np.insert(soft, ends, penalties)
    cnf.add_chunk(relaxed[np.repeat(wide, ends - starts + 2)])
    return penalties

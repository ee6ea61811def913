"""The backbone: the literals that hold in every model."""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import TRUE, Literals, clause_starts
from cnfkit.cnf.model import Model
from cnfkit.search.job import Job
from cnfkit.solvers.base import Session
from cnfkit.support.errors import CheckError

# Each question of the search may be followed by so many probes, of so many conflicts each.
_PROBES, _CONFLICTS = 300, 200


def backbone(job: Job, formula: Formula, model: Model, variables: Literals) -> Literals:
    """Narrow one model's values for these variables down to the backbone. Models are checked."""
    with job.session(formula) as session:
        search = _Search(job, session, formula, model, variables)
        search.run()
    return search.candidates


class _Search:
    """It asks for a model in which some candidate is false, until there is none."""

    def __init__(
        self, job: Job, session: Session, formula: Formula, model: Model, variables: Literals
    ) -> None:
        self._job, self._session, self._formula = job, session, formula
        self.candidates = _surviving(formula, model, model.true_literals(variables))
        self._unprobed = np.random.default_rng(job.options.seed).permutation(self.candidates)
        self._width = 16

    def run(self) -> None:
        job, session = self._job, self._session
        # The clause "one of them is false" may not be Horn or binary, so a solver for such a
        # class of formulas tests one candidate at a time.
        for group in self.candidates[:, None] if job.solver.restricted else [self.candidates]:
            while len(untested := group[np.isin(group, self.candidates)]):
                if len(untested) > 1:
                    session.add((-untested).tolist())
                model = job.model_under(session, [-int(untested[0])] * (len(untested) == 1))
                if model is None:
                    break
                if model[untested].all():
                    raise CheckError("it gave the same solution twice")
                self._narrow(model)
                if job.solver.resumable:
                    self._probe()

    def _probe(self) -> None:
        """Assume that many candidates are false at once, as a solver left alone changes few.

        After the core-based algorithm of Janota, Lynce and Marques-Silva (2015).
        """
        deadline = self._job.deadline
        for _ in range(_PROBES):
            if not len(chosen := self._unprobed[: self._width]):
                return
            verdict = self._session.solve(deadline, (-chosen).tolist(), _CONFLICTS)
            if verdict.model:
                self._narrow(verdict.model)
                self._width *= 2
                continue
            core = self._session.core(deadline) if verdict.satisfiable is False else None
            if core is None or not len(core):
                self._width = self._width // 2 + 1
                return
            # One literal of the core is left to the main search, and the rest are tried again.
            spared = np.flatnonzero(np.isin(chosen, -core))[-1:]
            self._unprobed = np.delete(self._unprobed, spared)
            if len(core) > 1:
                self._width -= self._width // 16

    def _narrow(self, model: Model) -> None:
        model.check(self._formula)
        self.candidates = _surviving(self._formula, model, self.candidates)
        self._unprobed = self._unprobed[np.isin(self._unprobed, self.candidates)]
        self._job.activity = f"{len(self.candidates):,} candidates for the backbone"


def _surviving(formula: Formula, model: Model, candidates: Literals) -> Literals:
    """Those that are true in the model, and cannot be flipped alone, as a clause depends on it."""
    sole = np.zeros(2 * formula.variable_count + 1, dtype=np.bool_)
    for chunk in formula.chunks():
        true, starts = model.holds(chunk), clause_starts(chunk)
        lowest = np.minimum.reduceat(np.where(true, chunk, TRUE), starts)
        highest = np.maximum.reduceat(np.where(true, chunk, -TRUE), starts)
        sole[lowest[lowest == highest]] = True
    return candidates[sole[candidates]]

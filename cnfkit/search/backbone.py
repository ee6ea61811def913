"""The backbone: the literals that hold in every model."""

import numpy as np

from cnfkit.cnf.literals import Literals
from cnfkit.core.encoded import Encoded
from cnfkit.search.job import Job
from cnfkit.support.errors import CheckError


def backbone(job: Job, encoded: Encoded, candidates: Literals) -> Literals:
    """Those of `candidates`, the literals of one model, that hold in all. Each model is checked."""
    with job.session(encoded.formula) as session:
        # A solver for one class of formulas may not take the clause "one of them is false".
        groups = (
            np.split(candidates, len(candidates))
            if job.solver.restricted and len(candidates)
            else [candidates]
        )
        for group in groups:
            while len(doubted := group[np.isin(group, candidates)]):
                job.activity = f"{len(candidates):,} candidates for the backbone"
                if len(doubted) > 1:
                    session.add((-doubted).tolist())
                model = job.model_under(session, [-int(doubted[0])] * (len(doubted) == 1))
                if model is None:
                    break
                encoded.solution(model)
                if model[doubted].all():
                    raise CheckError("it gave the same solution twice")
                candidates = candidates[model[candidates]]
    return candidates

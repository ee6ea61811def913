"""The backbone: the literals that hold in every model."""

import numpy as np

from cnfkit.cnf.literals import Literals
from cnfkit.core.encoded import Encoded
from cnfkit.search.job import Job
from cnfkit.support.errors import CheckError


def backbone(job: Job, encoded: Encoded, candidates: Literals) -> Literals:
    """Narrow the literals of one model down to the backbone. Each model found is checked."""
    with job.session(encoded.formula) as session:
        # The clause "one of them is false" may not be Horn or binary, so a solver for such a
        # class of formulas tests one candidate at a time.
        for group in candidates[:, None] if job.solver.restricted else [candidates]:
            while len(untested := group[np.isin(group, candidates)]):
                job.activity = f"{len(candidates):,} candidates for the backbone"
                if len(untested) > 1:
                    session.add((-untested).tolist())
                model = job.model_under(session, [-int(untested[0])] * (len(untested) == 1))
                if model is None:
                    break
                encoded.solution(model)
                if model[untested].all():
                    raise CheckError("it gave the same solution twice")
                candidates = candidates[model[candidates]]
    return candidates

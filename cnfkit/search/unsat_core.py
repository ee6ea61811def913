"""A minimal unsatisfiable core, found by deleting constraints."""

from collections.abc import Sequence

from cnfkit.cnf.formula import Formula
from cnfkit.search.job import Job
from cnfkit.support.errors import CheckError


def minimal_core(job: Job, formula: Formula, selectors: Sequence[int]) -> list[int]:
    """Given selectors that are UNSAT together, return the indices of a minimal UNSAT subset.

    It tries to delete whole runs, and halves their length in each round, so a small core takes few
    calls.
    """
    kept, length = list(range(len(selectors))), len(selectors)
    with job.session(formula) as session:
        while length:
            length = (length + 1) // 2 if length > 1 else 1
            start = 0
            while start < len(kept):
                job.activity = f"a conflict among {len(kept):,} lines"
                fewer = kept[:start] + kept[start + length :]
                assumptions = [selectors[position] for position in fewer]
                model = job.model_under(session, assumptions)
                if model is None:
                    kept = fewer
                    continue
                model.check(formula)
                if not model[assumptions].all():
                    raise CheckError("its model ignores an assumption")
                start += length
            length -= length == 1
    return kept

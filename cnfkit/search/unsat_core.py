"""A minimal unsatisfiable core: constraints that conflict, though no fewer of them do."""

from collections.abc import Sequence

from cnfkit.cnf.formula import Formula
from cnfkit.search.job import Job
from cnfkit.support.errors import CheckError


def minimal_core(job: Job, formula: Formula, selectors: Sequence[int]) -> list[int]:
    """Positions in `selectors` that cannot all be on, though any fewer can. All together cannot.

    Runs of them are left out, of a length that halves, so a small conflict takes few calls.
    """
    kept, length = list(range(len(selectors))), len(selectors)
    with job.session(formula) as session:
        while length:
            length = (length + 1) // 2 if length > 1 else 1
            start = 0
            while start < len(kept):
                job.activity = f"a conflict among {len(kept):,} lines"
                fewer = kept[:start] + kept[start + length :]
                on = [selectors[position] for position in fewer]
                model = job.model_under(session, on)
                if model is None:
                    kept = fewer
                    continue
                model.check(formula)
                if not model[on].all():
                    raise CheckError("its model ignores an assumption")
                start += length
            length -= length == 1
    return kept

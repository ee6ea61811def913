"""Counting the models in one cube."""

from contextlib import closing
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.core.encoded import Encoded
from cnfkit.search.count.enumerate import model_batches
from cnfkit.search.cubes.question import Question
from cnfkit.search.cubes.tree import Cube
from cnfkit.search.job import Job
from cnfkit.search.options import SolveOptions
from cnfkit.solvers.base import Solver
from cnfkit.support.deadline import Deadline
from cnfkit.support.errors import CheckError

_MOST_VALUES = 1 << 28  # In the models that one cube sends back.


class Count(NamedTuple):
    """`models` has a row of packed bits for each, if the problem is still to check them."""

    number: int
    checked: bool = True  # Each model was checked against the clauses, and is in `models` if due.
    whole: bool = True  # The listing did not stop at its limit.
    models: NDArray[np.uint8] | None = None


def count_in(
    question: Question,
    cube: Cube,
    solver: Solver,
    counter: Solver | None,
    few: int,
    limit: int | None,
    deadline: Deadline,
) -> Count:
    """List the models. If there are more than `few`, the `counter` takes over, if there is one.

    The cube gets a session of its own: a clause that blocks a listed model must not outlast it.
    """
    formula = question.formula.annex()
    formula.max_clauses += len(cube)
    formula.extend(question.formula)
    formula.add_each(np.array(cube, np.int32))
    job = Job(lambda: Encoded.plain(formula), SolveOptions(seed=question.seed), solver)
    job.deadline = deadline
    kept: list[NDArray[np.uint8]] = []
    listed, weight = 0, question.weight
    room = min(few, _MOST_VALUES // (formula.variable_count + 1)) if question.has_problem else 0

    def as_listed(*, whole: bool) -> Count:
        models = np.concatenate(kept) if 0 < listed <= room else None
        return Count(listed * weight, not question.has_problem or listed <= room, whole, models)

    if solver.counts:
        counter = solver
    else:
        with closing(model_batches(job, formula, question.varied)) as batches:
            for rows in batches:
                listed += len(rows)
                if listed <= room:
                    kept.append(np.packbits(rows, axis=1))
                if limit is not None and listed * weight >= limit:
                    return as_listed(whole=False)
                if counter and listed > few:
                    break
            else:
                return as_listed(whole=True)
    with closing(counter.open(formula, question.seed)) as session:
        number = session.count(deadline, question.varied).count or 0
    if number < listed:
        raise CheckError(f"{counter.name} counts {number:,} models, but {listed:,} were found")
    return Count(number * weight, checked=False)

"""Finding a model for each assignment to some variables, in checked batches."""

from collections.abc import Generator
from contextlib import closing

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits, Literals, clause_starts
from cnfkit.cnf.model import Model
from cnfkit.search.job import Job
from cnfkit.solvers.base import Session
from cnfkit.support.errors import CheckError

_MODELS_PER_BATCH = 4096
_VALUES_PER_BATCH = 1 << 18
_REPEATED = "it gave the same solution twice"


class GaveUp(Exception):
    """The solver did not say whether there is another model."""


def model_batches(job: Job, formula: Formula, varied: Literals) -> Generator[Bits, None, None]:
    """Yield matrices with a row for each model, in which column v has the value of variable v."""
    search = _by_clusters if job.solver.incremental and not job.solver.restricted else _one_by_one
    with job.session(formula) as session, closing(search(job, session, formula, varied)) as batches:
        for rows in batches:
            check_rows(rows, formula)
            yield rows


def model_of(row: Bits) -> Model:
    return Model(np.flatnonzero(row), len(row) - 1)


def row_of(model: Model) -> Bits:
    return np.append(False, model[np.arange(1, model.variable_count + 1)])


def occurring(formula: Formula, variables: Literals) -> Literals:
    """Those of the variables that are in some clause."""
    occurs = np.zeros(formula.variable_count + 1, dtype=np.bool_)
    for chunk in formula.chunks():
        occurs[np.abs(chunk)] = True
    return variables[occurs[variables]]


def check_rows(rows: Bits, formula: Formula) -> None:
    """Raise CheckError unless every row is a model. Each step tests 64 rows, as bits of a word."""
    padded = rows[np.minimum(np.arange(len(rows) + -len(rows) % 64), len(rows) - 1)]
    true = np.packbits(np.ascontiguousarray(padded.T), axis=1).view(np.uint64)
    holds = np.concatenate([true, ~true[:0:-1]])  # By literal, with -v counting from the end.
    for chunk in formula.chunks():
        if (~np.bitwise_or.reduceat(holds[chunk], clause_starts(chunk))).any():
            for row in rows:
                model_of(row).check(formula)  # It names the clause.


def _by_clusters(
    job: Job, session: Session, formula: Formula, varied: Literals
) -> Generator[Bits, None, None]:
    """The solver finds a model, backtracking lists those near it, and a few clauses block them."""
    from cnfkit.search.count.backtracking import Backtracker

    largest = min(_MODELS_PER_BATCH, _VALUES_PER_BATCH // (formula.variable_count + 1) + 1)
    search, size = None, 1
    while model := _next_model(job, session, []):
        search = search or Backtracker(formula, varied)
        search.start(model)
        found = 0
        while search.searching:
            job.deadline.check()
            if len(rows := search.models(size)):
                yield rows
                found += len(rows)
                size = min(4 * size, largest)  # The caller may want only a few.
        if not found:
            model.check(formula)
            raise CheckError(_REPEATED)
        if (chunk := search.exclude_searched()) is None:
            return
        blocking = session.annex()
        blocking.add_chunk(chunk)
        session.extend(blocking)


def _one_by_one(
    job: Job, session: Session, formula: Formula, varied: Literals
) -> Generator[Bits, None, None]:
    """The solver finds each model, and a clause blocks it.

    That clause may not be Horn or binary. So for a solver of such a class, the remaining
    assignments are split into cubes, by the first variable in which they differ from the model.
    """
    seen: set[bytes] = set()
    cubes: list[list[int]] = [[]]
    while cubes:
        cube = cubes.pop()
        if (model := _next_model(job, session, cube)) is None:
            continue
        if (key := np.packbits(model[varied]).tobytes()) in seen:
            raise CheckError(_REPEATED)
        seen.add(key)
        yield row_of(model)[None]
        true = model.true_literals(varied).tolist()
        if job.solver.restricted:
            cubes += ([*true[:i], -true[i]] for i in range(len(cube), len(true)))
        elif true:
            session.add([-literal for literal in true])
            cubes.append([])


def _next_model(job: Job, session: Session, assumptions: list[int]) -> Model | None:
    verdict = session.solve(job.deadline, assumptions)
    job.facts |= verdict.facts
    if verdict.satisfiable is None:
        raise GaveUp
    return verdict.model

"""Drawing models at random, so that each assignment to some variables is about as likely."""

from collections.abc import Generator
from contextlib import closing

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits, Literals
from cnfkit.search.count.enumerate import GaveUp, check_rows, model_batches, occurring, row_of
from cnfkit.search.job import Job
from cnfkit.solvers.registry import SAMPLERS
from cnfkit.support.errors import CheckError, InputError, SolverError, warn
from cnfkit.support.registry import unknown_name

# Models are listed while there are at most so many, and their number times the formula's size is
# at most the work. A solver that needs a call for each model lists only a few.
_LISTED, _LISTING_WORK, _LISTED_ONE_BY_ONE = 100_000, 100_000_000, 32
# With more variables than this, UniGen often takes minutes for its first sample.
_UNIGEN_UP_TO = 80
_ROWS_PER_BATCH = 256


def sample_batches(
    job: Job, formula: Formula, shown: Literals, wanted: int, sampler: str | None
) -> Generator[Bits, None, None]:
    """Yield checked models in the form of `model_batches`. The draws are independent."""
    if sampler is not None and sampler not in SAMPLERS:
        raise InputError(unknown_name("sampler", sampler, list(SAMPLERS)))
    random = np.random.default_rng(job.options.seed)
    varied = occurring(formula, shown)
    free = np.setdiff1d(shown, varied)
    # A sampler needs a satisfiable formula, and something to choose from.
    listed = _all_if_few(job, formula, varied, 1 if sampler else _most_to_list(job, formula))
    if listed is None:
        job.facts["sampler"] = name = sampler or _chosen(len(varied))
        batches = _by_sampler(job, formula, varied, wanted, name)
    else:
        job.facts["sampler"] = "list"
        batches = _from_list(listed, formula, wanted if len(listed) else 0, random)
    with closing(batches):
        for rows in batches:
            job.deadline.check()
            rows[:, free] = random.integers(2, size=(len(rows), len(free)), dtype=np.bool_)
            yield rows


def _most_to_list(job: Job, formula: Formula) -> int:
    if job.solver.restricted or not job.solver.incremental:
        return _LISTED_ONE_BY_ONE
    size = formula.clause_count + formula.variable_count + 1
    return max(min(_LISTED, _LISTING_WORK // size), 1)


def _all_if_few(job: Job, formula: Formula, varied: Literals, most: int) -> np.ndarray | None:
    """Every model as a row of packed bits, or None if there are more than `most`."""
    packed = [np.empty((0, formula.variable_count // 8 + 1), dtype=np.uint8)]
    with closing(model_batches(job, formula, varied)) as batches:
        for rows in batches:
            packed.append(np.packbits(rows, axis=1))
            if (most := most - len(rows)) < 0:
                return None
    return np.concatenate(packed)


def _from_list(
    packed: np.ndarray, formula: Formula, wanted: int, random: np.random.Generator
) -> Generator[Bits, None, None]:
    for start in range(0, wanted, _ROWS_PER_BATCH):
        drawn = packed[random.integers(len(packed), size=min(wanted - start, _ROWS_PER_BATCH))]
        yield np.unpackbits(drawn, axis=1, count=formula.variable_count + 1).view(np.bool_)


def _chosen(variables: int) -> str:
    if variables <= _UNIGEN_UP_TO:
        return "unigen"
    if SAMPLERS["cmsgen"].missing() is None:
        warn(
            "a formula of this size is sampled by CMSGen, which may favour some solutions; "
            "--sampler unigen has a guarantee, and may take far longer"
        )
    return "cmsgen"


def _by_sampler(
    job: Job, formula: Formula, varied: Literals, wanted: int, name: str
) -> Generator[Bits, None, None]:
    """The solver extends each sample to all the variables, so that it can be checked."""
    sampler = SAMPLERS[name]
    if why := sampler.missing():
        raise SolverError(f"{sampler.summary} is to draw the samples, but {why}")
    with job.session(formula) as session, closing(sampler.open(formula, job.options.seed)) as draws:
        for left in range(wanted, 0, -1):
            job.activity = f"{sampler.summary}, with {left:,} to go"
            if (sample := draws.sample(job.deadline, varied, left).model) is None:
                raise GaveUp
            literals = sample.true_literals(varied)
            if (model := job.model_under(session, literals.tolist())) is None:
                raise SolverError(f"{job.solver.name} refutes a sample that {name} gave")
            if not model[literals].all():
                raise CheckError("its model ignores an assumption")
            check_rows(rows := row_of(model)[None], formula)
            yield rows

"""`Job`: what every kind of search keeps track of, so that it can report at any moment."""

import os
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.model import Model
from cnfkit.deadline import Deadline, Expired
from cnfkit.errors import CheckError, warn
from cnfkit.problems.encoded import Encoded, Task
from cnfkit.problems.objective import Scale
from cnfkit.problems.optimisation import SOLVER, Bounds
from cnfkit.search.result import CNF, GAVE_UP, INTERRUPTED, TIMEOUT, WCNF, Result, Status
from cnfkit.search.strategies import AUTO
from cnfkit.solvers.base import Session, Solver, Verdict
from cnfkit.text.wording import counted

STOPS = (Expired, KeyboardInterrupt)
_MOST_JOBS = 4


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_JOBS)


@dataclass
class Job:
    """`build` reads and encodes. It runs within the time limit, like all the rest.

    `name` is the problem's, as far as it is known before that. A job that only judges what a
    solver has printed has no `backend`.
    """

    build: Callable[[], Task]
    name: str = CNF
    backend: Solver | None = None
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    strategy: str = AUTO
    jobs: int = 1

    def __post_init__(self) -> None:
        self.activity = "reading and encoding"
        self.bounds: Bounds | None = None
        # The variables and clauses of the formula that was last given to the solver.
        self.size: tuple[int, int] | None = None
        self.proof: str | None = None  # Where a refutation is to be written.
        self.task: Task | None = None
        self.input: dict[str, Any] | None = None
        self.facts: dict[str, Any] = {}
        self._built_at: float | None = None

    @property
    def solver(self) -> Solver:
        assert self.backend is not None
        return self.backend

    def prepare(self) -> Task:
        with self.deadline.enforced():
            task = self.build()
        self._built_at = self.deadline.elapsed
        self.input = input_of(task)
        self.turn_to(task)
        return task

    def turn_to(self, task: Task) -> None:
        """Results are about this from now on."""
        self.task = task
        if isinstance(task, Encoded):
            self.size = task.formula.variable_count, task.formula.total_count
            self.name = WCNF if task.formula.weighted else self.name

    def warn_if_tuned(self) -> None:
        """For a task with no optimum to look for."""
        if self.strategy != AUTO:
            warn("--strategy has no effect: it is for finding an optimum, and this is one question")

    @contextmanager
    def session(self, formula: Formula, *, proving: bool = False) -> Iterator[Session]:
        self.activity = f"{self.solver.name} on {counted(formula.clause_count, 'clause')}"
        solver = self.solver.proving(self.proof) if proving and self.proof else self.solver
        with self.blaming(), closing(solver.open(formula, self.seed)) as session:
            yield session

    @contextmanager
    def blaming(self) -> Iterator[None]:
        """A check that fails in the block is put down to the solver."""
        try:
            yield
        except CheckError as error:
            raise CheckError(f"the answer of {self.solver.name} is rejected: {error}") from None

    def judge(self, encoded: Encoded, verdict: Verdict) -> Result:
        """The result that a solver's verdict amounts to. A model is checked first."""
        model = verdict.model
        self.facts |= verdict.facts
        if verdict.satisfiable is None:
            return self.result(Status.UNKNOWN, reason=GAVE_UP)
        if model is None:
            return self.result(Status.UNSAT)
        if not encoded.formula.weighted:
            solution = encoded.solution(model)
            objective = encoded.problem.objective(solution) if encoded.problem else None
            return self.result(
                Status.SAT, solution=solution, objective=objective, checked=True, model=model
            )
        cost = check_cost(encoded.formula, model, verdict.cost)
        if verdict.optimal or cost == 0:
            result = self.result(Status.OPTIMAL, lower_bound=cost, proved_by=SOLVER)
        else:
            result = self.result(Status.FEASIBLE, lower_bound=0, reason=GAVE_UP)
        return self.weigh(encoded, result, model)

    def weigh(self, encoded: Encoded, result: Result, model: Model | None) -> Result:
        """Turn a result whose lower bound is a cost into one about the problem."""
        if result.lower_bound is None:
            return result
        scale, solution, value = encoded.scale or Scale(), None, None
        limit = scale.value(result.lower_bound)
        if model:
            solution, problem = encoded.solution(model), encoded.problem
            value = problem.objective(solution) if problem else model.cost(encoded.formula)
            assert value is not None
            if encoded.edited:
                # The file's optimum need not be the problem's, nor its cost a bound on it.
                return self.result(Status.SAT, solution=solution, objective=value, checked=True)
            if scale.cost(value) < result.lower_bound:
                raise CheckError(f"the solution has value {value}, which beats the stated optimum")
        lower, upper = (value, limit) if scale.maximise else (limit, value)
        return replace(
            result,
            objective=value,
            lower_bound=lower,
            upper_bound=upper,
            solution=solution,
            checked=model is not None,
            model=model,
        )

    def result(self, status: Status, **facts: Any) -> Result:
        instance, total = self.task.problem if self.task else None, self.deadline.elapsed
        built = total if self._built_at is None else self._built_at
        seconds = {"encode": built, "solve": total - built, "total": total}
        name = instance.name if instance else self.name
        if status is Status.UNSAT and isinstance(self.task, Encoded) and self.task.edited:
            instance, facts["reason"] = None, "this is about the edited file, and not its problem"
        elif status is Status.UNSAT and instance:
            facts["reason"] = instance.obstacle()
        variables, clauses = self.size or (None, None)
        return Result(
            name,
            status,
            solver=self.backend.name if self.backend else None,
            variables=variables,
            clauses=clauses,
            seconds={stage: round(time, 4) for stage, time in seconds.items()},
            instance=instance,
            facts=dict(self.facts),
            input=self.input,
            **facts,
        )


def input_of(task: Task) -> dict[str, Any]:
    """What was read. For a CNF with a header, that is the formula and the instance in it."""
    instance = task.problem.input() if task.problem else {"format": None}
    if not isinstance(task, Encoded):
        return instance
    formula = task.formula
    size = {"variables": formula.variable_count, "clauses": formula.total_count}
    return instance | (task.input or ({} if task.problem else size))


def check_cost(formula: Formula, model: Model, stated: int | None) -> int:
    cost = model.cost(formula)
    if stated is not None and stated != cost:
        raise CheckError(f"the model costs {cost}, but is said to cost {stated}")
    return cost


def reason_for(stop: BaseException) -> str:
    return TIMEOUT if isinstance(stop, Expired) else INTERRUPTED

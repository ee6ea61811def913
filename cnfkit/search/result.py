"""`Result`: what a job found out."""

from dataclasses import dataclass, field, fields, replace
from enum import Enum
from typing import Any, TypeAlias

from cnfkit.cnf.model import Model
from cnfkit.core.problem import Problem, Solution
from cnfkit.support.digits import LongInteger, with_point


class Status(str, Enum):
    SAT = "SAT"
    UNSAT = "UNSAT"
    OPTIMAL = "OPTIMAL"
    FEASIBLE = "FEASIBLE"  # Stopped early, with a solution.
    UNKNOWN = "UNKNOWN"  # Stopped with none.

    def __str__(self) -> str:
        return self.value


# A result's `problem`, for a formula that encodes no known problem.
CNF = "cnf"
WCNF = "wcnf"

# Why a job stopped early.
TIMEOUT = "timeout"
INTERRUPTED = "interrupted"
GAVE_UP = "the solver gave up"
LIMIT = "limit"

# Within the search it is an int. The API turns it into a float if the problem has decimal places.
Value: TypeAlias = Any

_NOT_IN_JSON = {"json": False}
_PRINTABLE_BITS = 2000  # Python's limit on digits cannot be set below 640.


@dataclass(frozen=True)
class Result:
    """The JSON has the fields up to `seconds`, then `input`, then the entries of `facts`."""

    problem: str
    status: Status
    objective: Value | None = None
    lower_bound: Value | None = None
    upper_bound: Value | None = None
    proved_by: str | None = None
    solution: Solution | None = None
    checked: bool = False
    certified: bool = False
    count: int | None = None
    found: int | None = None
    reason: str | None = None
    solver: str | None = None
    variables: int | None = None
    clauses: int | None = None
    seconds: dict[str, float] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict, metadata=_NOT_IN_JSON)
    quantified: bool = field(default=False, repr=False, metadata=_NOT_IN_JSON)
    model: Model | None = field(default=None, repr=False, compare=False, metadata=_NOT_IN_JSON)
    instance: Problem | None = field(default=None, repr=False, compare=False, metadata=_NOT_IN_JSON)
    input: dict[str, Any] | None = None

    @property
    def plain(self) -> bool:
        """Whether it is about a bare formula, and not an encoded problem."""
        return self.problem in (CNF, WCNF) or bool(self.instance and self.instance.prints_as_solver)

    def with_decimals(self) -> "Result":
        """The search's result as users get it: values have their decimal point, and all print."""
        changes: dict[str, Any] = {}
        places = self.instance.places if self.instance else 0
        for key in "objective", "lower_bound", "upper_bound":
            if places and (units := getattr(self, key)):
                up = key == "upper_bound" and units != self.objective
                changes[key] = with_point(units, places, up=up)
        for key in "count", "found":
            if (number := getattr(self, key)) and number.bit_length() > _PRINTABLE_BITS:
                changes[key] = LongInteger(number)
        return replace(self, **changes) if changes else self

    def as_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        keys = (entry.name for entry in fields(self) if entry.metadata != _NOT_IN_JSON)
        record = {key: getattr(self, key) for key in keys}
        return record | {"status": self.status.value} | self.facts


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is what it had found by then."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result

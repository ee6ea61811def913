"""What a problem must supply."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, TypeAlias

from cnfkit.cnf.formula import MAX_CLAUSES, Formula
from cnfkit.cnf.literals import Bits
from cnfkit.encodings.constraints import Constraints
from cnfkit.errors import CheckError
from cnfkit.figures import Figure
from cnfkit.problems.objective import Objective

# JSON objects: a solution as results give it, and whatever a header stores.
Solution: TypeAlias = dict[str, Any]
Record: TypeAlias = dict[str, Any]
# A model's values for each named array of variables.
Values: TypeAlias = Mapping[str, Bits]


@dataclass(frozen=True)
class Options:
    """How to encode. None leaves the choice to the problem.

    `counting` asks for a formula that has exactly one assignment to its named variables for each
    solution of the problem. An `open_ended` one is to have bounds added to it later, and a
    `weighted` one has its objective as soft clauses.
    """

    amo: str | None = None
    card: str | None = None
    encoding: str | None = None
    symmetry: bool | None = None
    seed: int = 0
    max_clauses: int = MAX_CLAUSES
    counting: bool = False
    open_ended: bool = False
    weighted: bool = False


@dataclass(frozen=True)
class Layout:
    """What an encoder leaves behind: whether its formula is fit for counting, and for `decode`.

    `incidental` names the variables that `decode` reads, but that make no solution a new one.
    """

    countable: bool
    notes: Record = field(default_factory=dict)
    objective: Objective | None = None
    incidental: tuple[str, ...] = ()


@dataclass(frozen=True)
class Listing:
    """A solution for people to read. With `grouped`, rows that end alike belong together.

    The first `key_columns`, or else all, are enough to tell one solution from another. In a
    pipe, `text` takes the place of the table and the remarks.
    """

    headline: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | int]]
    grouped: bool = False
    key_columns: int | None = None
    remarks: Sequence[str] = ()
    text: Sequence[str] | None = None


class Problem(ABC):
    name: ClassVar[str]
    # The models that `Options.encoding` may name. The first is the default.
    encodings: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def goal(self) -> str:
        """What is sought, to follow "a" or "no". It holds no text of the user's."""

    def input(self) -> Record:
        """What was read, for the result's key `input`: a format, and the instance's sizes."""
        return {"format": None}

    def warn_of_dropped(self) -> None:
        """Warn if reading dropped something that could change this problem's answer."""
        return

    def truth(self, solution: Solution | None) -> bool | None:
        """With quantifiers: whether it is true, given the solution's values. None if too large."""
        return None

    def obstacle(self) -> str | None:
        """Why there is no solution, if that is plain to see."""
        return None

    @abstractmethod
    def encode(self, cnf: Formula, constraints: Constraints, options: Options) -> Layout: ...

    @abstractmethod
    def decode(self, values: Values, notes: Record) -> Solution:
        """Read a solution off a model. Stored files need this to keep reading older layouts."""

    @abstractmethod
    def check(self, solution: Solution) -> None:
        """Raise CheckError unless this solves the problem. It knows nothing of any encoding."""

    @abstractmethod
    def listing(self, solution: Solution) -> Listing: ...

    def figure(self, solution: Solution) -> Figure | None:
        return None

    def record(self) -> Record:
        """The instance, as a header stores it. A field that is not JSON must be replaced."""
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}  # type: ignore[arg-type]

    @classmethod
    def from_record(cls, record: Record) -> "Problem":
        return cls(**record)

    def objective(self, solution: Solution) -> int | None:
        """The solution's value, if the problem has a better and a worse."""
        return None


def require(condition: object, failure: str) -> None:
    if not condition:
        raise CheckError(failure)

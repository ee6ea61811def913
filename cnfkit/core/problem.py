"""What a problem must supply."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar

from cnfkit.cnf.directives import Directives
from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits
from cnfkit.core.explanation import Parts
from cnfkit.core.figures import Figure
from cnfkit.core.names import indexed
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.encodings.constraints import Constraints
from cnfkit.support.errors import CheckError
from cnfkit.support.parameters import Option

# JSON objects: a solution as results give it, and whatever a header stores.
Solution: TypeAlias = dict[str, Any]
Record: TypeAlias = dict[str, Any]
# A model's values for each named array of variables.
Values: TypeAlias = Mapping[str, Bits]
Action = TypeVar("Action", bound=Callable[..., "Report"])


@dataclass(frozen=True)
class Layout:
    """What `encode` reports about the formula that it built.

    The formula is `countable` if each solution is exactly one assignment to the named variables,
    apart from the `incidental` ones. `notes` are stored in the header, and passed to `decode`.
    """

    countable: bool
    notes: Record = field(default_factory=dict)
    objective: Objective | None = None
    incidental: tuple[str, ...] = ()
    selectors: Sequence[int] = ()
    directives: Directives = field(default_factory=Directives)  # The input's, for model counters.


@dataclass(frozen=True)
class Listing:
    """A solution as a table. With `grouped`, a terminal merges rows with the same last cell.

    The first `key_columns` (by default all) tell one solution from another. In plain output, `text`
    replaces the table and the remarks. A cell of None shows as `-`, and in CSV it is empty.
    Only CSV has the columns that follow the first `shown_columns`, and only a terminal has the
    `asides`, which are remarks that would get in the way of a script.
    """

    headline: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | int | None]]
    grouped: bool = False
    key_columns: int | None = None
    remarks: Sequence[str] = ()
    text: Sequence[str] | None = None
    group_order: Sequence[str] | None = None  # By default, the groups are sorted.
    shown_columns: int | None = None
    asides: Sequence[str] = ()

    def shown(self) -> "Listing":
        if (count := self.shown_columns) is None:
            return self
        return replace(self, columns=self.columns[:count], rows=[row[:count] for row in self.rows])


@dataclass(frozen=True)
class Report:
    """The output of an `action`: lines of text, and perhaps a record for JSON."""

    text: Sequence[str]
    record: Record | None = None

    def lines(self) -> Sequence[str]:
        return self.text

    def as_dict(self) -> Record | None:
        return self.record


def action(option: Option) -> Callable[[Action], Action]:
    """Make a method an option of the command, which prints its report in place of the formula.

    If the option `reads` a file, the method gets the path.
    """

    def mark(method: Action) -> Action:
        method.option = option  # type: ignore[attr-defined]
        return method

    return mark


class Problem(ABC):
    """A frozen dataclass. Its command is generated from its docstring and annotated fields.

    If the command should take other parameters than the fields, a class method `from_arguments`
    declares them.
    """

    name: ClassVar[str]
    # The arguments of the example commands that end its help.
    examples: ClassVar[tuple[str, ...]] = ()
    # The models that `--encoding` may name. The first is the default.
    encodings: ClassVar[tuple[str, ...]] = ()
    encoding_flags: ClassVar[str] = "--encoding"
    # What `--symmetry` does, if anything.
    symmetry_help: ClassVar[str] = ""
    # Whether it takes `--int`.
    has_integers: ClassVar[bool] = False
    # Its solution has a `model`, to be printed in `s` and `v` lines.
    prints_as_solver: bool = False
    # Which of the options "backbone" and "why" it takes.
    questions: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def goal(self) -> str:
        """A noun phrase for a solution, to follow "a" or "no". It never quotes the user's text."""

    def input(self) -> Record:
        """What was read, for the result's key `input`: a format, and the instance's sizes."""
        return {"format": None}

    def warn_of_dropped(self) -> None:
        """Warn if reading dropped something that could change this problem's answer."""
        return

    def truth(self, solution: Solution | None) -> bool | None:
        """Evaluate a quantified problem under the solution's values. None if it is too large."""
        return None

    def facts(self, satisfiable: bool) -> Record:
        """Extra keys for the JSON of a result that is not UNKNOWN."""
        return {}

    def summary(self, solution: Solution) -> Record:
        """Extra keys for the JSON of a run's one final solution. It may also warn about that."""
        return {}

    def obstacle(self) -> str | None:
        """An obvious reason why there is no solution, if there is one."""
        return None

    @abstractmethod
    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout: ...

    @abstractmethod
    def decode(self, values: Values, notes: Record) -> Solution:
        """Turn a model into a solution. It must also handle files from earlier releases."""

    @abstractmethod
    def check(self, solution: Solution) -> None:
        """Raise CheckError unless this solves the problem. It must not rely on the encoding."""

    @abstractmethod
    def listing(self, solution: Solution) -> Listing: ...

    def figure(self, solution: Solution) -> Figure | None:
        return None

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        """What each variable of a named array says, for `cnfkit names`. `indexed` writes these."""
        return indexed(name, *shape)

    def parts(self) -> Parts | None:
        """For `--why`, if it can name a part of the instance."""
        return None

    def record(self) -> Record:
        """The instance as JSON, for the header. Override it if a field is not JSON."""
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}  # type: ignore[arg-type]

    @classmethod
    def from_record(cls, record: Record) -> "Problem":
        return cls(**record)

    def objective(self, solution: Solution) -> int | None:
        """The solution's value, or None if the problem has no objective."""
        return None

    @property
    def places(self) -> int:
        """The decimal places of a value. With 2, the problem and the search count hundredths."""
        return 0


class Encoder(NamedTuple):
    """A formula that a search uses in place of a problem's own.

    Both functions are like the problem's methods. Without a `decode`, the problem's own is used.
    """

    encode: Callable[[Any, Formula, Constraints, EncodeOptions], Layout]
    decode: Callable[[Values, Record], Solution] | None = None


class Explainable(Problem):
    """A problem that can report its backbone and an UNSAT core in its own terms.

    If the options are `incremental`, its layout has a selector for each constraint: a variable that
    switches the constraint on.
    """

    questions = ("backbone", "why")

    @abstractmethod
    def backbone(self, literals: Sequence[int], notes: Record) -> Record:
        """The result's `backbone`, from the literals that hold in every model."""

    @abstractmethod
    def constraint(self, index: int) -> Record:
        """An entry of the result's `why`, for the selector with this index."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise CheckError(failure)

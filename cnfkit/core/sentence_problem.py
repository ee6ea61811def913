"""What the problems share that a user states as a sentence: `formula` and `model`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from operator import index
from typing import Annotated, Any, ClassVar, TypeAlias, TypeVar

from cnfkit.cnf.formula import Formula
from cnfkit.core import sentence_formula
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Worker
from cnfkit.core.problem import Explainable, Layout, Listing, Record, Solution, Values, require
from cnfkit.core.sentence_formula import Question
from cnfkit.encodings.constraints import Constraints
from cnfkit.modelling.domain import BOOLEAN
from cnfkit.modelling.flattening import sentence_of
from cnfkit.modelling.grids import cells, grids
from cnfkit.modelling.sentence import Sentence, Shown
from cnfkit.support.errors import CheckError, InputError, UsageError, warn
from cnfkit.support.parameters import Option
from cnfkit.support.registry import nearest
from cnfkit.support.wording import counted, printable

_MOST_RELAXED = 3000  # Nodes. The relaxation of a larger model is seldom small enough to help.

Self = TypeVar("Self", bound="SentenceProblem")
Assumed: TypeAlias = Annotated[
    Sequence[str], Option("Fix a variable: a, ~a or x=3. May be repeated.", metavar="[~]NAME")
]
Bound: TypeAlias = Annotated[
    int | None,
    Option("An objective of K or better.", flags="-k", metavar="K", least=None, brief=False),
]


class _Decoded(dict[str, Any]):
    """A solution that also knows the value of every variable, shown or not."""

    row: Sequence[int]


@dataclass(frozen=True, init=False)
class SentenceProblem(Explainable, Optimisation):
    needs_k = False
    has_integers = True
    how_to_optimise: ClassVar[str]
    _last: ClassVar[tuple[tuple[int, ...] | None, list[int]]] = None, []

    sentence: Sentence
    assume: dict[str, Any] = field(default_factory=dict)
    refute: bool = False
    k: int | None = None
    # For a search, whose formula has no line that can be switched off.
    is_searched: bool = field(default=False, repr=False, compare=False)

    def __init__(
        self,
        constraints: Any,
        assume: Mapping[str, int] | None = None,
        refute: bool = False,
        k: int | None = None,
    ) -> None:
        sentence = constraints if isinstance(constraints, Sentence) else sentence_of([constraints])
        k = None if k is None else index(k)
        vars(self).update(sentence=sentence, assume=dict(assume or {}), refute=refute, k=k)
        for name, value in self.assume.items():
            if name not in sentence.names:
                close = nearest(name, sentence.names)
                hint = f"; did you mean {close!r}?" if close else ""
                raise InputError(f"the assumption {name!r} is no variable of the formula{hint}")
            if isinstance(value, bool) and sentence.domain(sentence.names.index(name)):
                raise InputError(f"{name!r} is an integer, so assume a value, as in {name}=3")
        if refute and sentence.objective:
            raise InputError("a formula with an objective cannot be tested for a tautology")
        if k is not None and not sentence.objective:
            raise InputError(f"k bounds the objective, and there is none; {self.how_to_optimise}")

    @property
    def maximise(self) -> bool:
        return bool(self.sentence.objective and self.sentence.objective.maximise)

    @property
    def counts_optima(self) -> bool:
        return True

    @property
    def seeks_optimum(self) -> bool:
        return self.k is None and self.sentence.objective is not None

    @property
    def propagates_far(self) -> bool:
        return self.sentence.domains is not None

    def at(self: Self, k: int) -> Self:
        return self._with(k=k)

    def incremental_for(self, k: int | None, bounds: Bounds) -> tuple[Optimisation, int | None]:
        """Only better solutions are of interest, and a bound narrows the domains."""
        worst = None if k is None else bounds.primal + (1 if self.maximise else -1)
        return self._with(k=worst, is_searched=True), None

    def objective(self, solution: Solution) -> int | None:  # type: ignore[override]
        if not (line := self.sentence.objective):
            return None
        table = self._table(self._row(solution))
        return line.constant + sum(
            w * table[n] for w, n in zip(line.weights, line.nodes, strict=True)
        )

    def trivial(self) -> tuple[int, None]:
        return self._question().best_conceivable(), None

    def warn_of_no_bound(self) -> None:
        warn("the objective is left out; give -k K to bound it, --wcnf for MaxSAT, or --solve")

    def constraint(self, index: int) -> Record:
        if index == len(self.sentence.constraints) and (line := self.sentence.objective):
            return {"line": line.line, "text": f"{line.text}, {self._bound()}"}
        constraint = self.sentence.constraints[index]
        return {"line": constraint.line, "text": constraint.text}

    def input(self) -> Record:
        names, constraints = self.sentence.names, self.sentence.constraints
        return {"format": self.name, "variables": len(names), "constraints": len(constraints)}

    def goal(self) -> str:
        under = " under the assumptions" if self.assume else ""
        if self.refute:
            return f"counterexample{under}"
        constraints = counted(len(self.sentence.constraints), "constraint")
        bound = "" if self.k is None else f" {self._bound()}"
        return f"way to satisfy {constraints}{bound}{under}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        self._require_objective_for(options)
        if self.sentence.prefix:
            raise InputError("a model cannot have quantifiers; they are for Propositional")
        selectors = options.incremental and not self.is_searched
        return self._question(selectors).encode(constraints, options)

    def decode(self, values: Values, notes: Record) -> Solution:
        row = tuple(sentence_formula.decode(values, notes))
        require(len(row) == len(self.sentence.names), "the constraints contradict each other")
        solution = _Decoded(values=self.sentence.shown_values(row, self._table(row)))
        solution.row = row
        return solution

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        names = [*map(self._spelt, self.sentence.names)]
        return map(printable, sentence_formula.meanings(self.sentence, names, name, notes))

    def backbone(self, literals: Sequence[int], notes: Record) -> Record:
        fixed, sentence = sentence_formula.fixed_values(literals, notes), self.sentence
        return {sentence.names[v]: x if sentence.domain(v) else bool(x) for v, x in fixed.items()}

    def check(self, solution: Solution) -> None:
        sentence, row = self.sentence, self._row(solution)
        for v, (name, value) in enumerate(zip(sentence.names, row, strict=True)):
            if not (sentence.domain(v) or BOOLEAN).has(value):
                raise CheckError(f"{name} cannot be {value}")
            require(self.assume.get(name, value) == value, "an assumption does not hold")
        table = self._table(row)
        require(solution["values"] == sentence.shown_values(row, table), "its values disagree")
        false = next((each for each in sentence.constraints if not table[each.node]), None)
        if self.refute:
            require(false, "it is no counterexample")
        elif false:
            raise CheckError(f"line {false.line} is false")
        if self.k is not None and (reached := self.objective(solution)) is not None:
            require(
                reached >= self.k if self.maximise else reached <= self.k, "it misses the bound"
            )

    def listing(self, solution: Solution) -> Listing:
        """A row for each cell. If there are arrays, text shows them as rows and grids instead."""
        values, shown = solution["values"], self.sentence.shown
        arrays = shown or [Shown(name, (), ()) for name in values]
        rows = [row for each in arrays for row in cells(each, values[each.name])]
        headline = self._kind_of(solution) + counted(len(rows), "value")
        if not any(each.axes for each in arrays):
            return Listing(headline, ["name", "value"], rows)
        text = [line for each in arrays for line in grids(each, values[each.name])]
        return Listing(headline, ["name", "value"], rows, remarks=text, text=text, shown_columns=0)

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        """Each worker encodes the model for itself, so on a large one the others start later."""
        nodes = len(self.sentence.nodes)
        workers = [Worker(Method.STRIDING, 2), Worker(Method.MAXSAT, delay=0.5 + nodes / 20_000)]
        return workers + [Worker(Method.LINEAR, 0.5, delay=1.5)] * (nodes <= _MOST_RELAXED)

    def record(self) -> Record:
        """Each kind of sentence has a key of its own, so that a release without it refuses it."""
        settings = {"assume": self.assume, "refute": self.refute}
        if self.sentence.domains is not None:
            return {"sentence_with_integers": self.sentence.record(), **settings, "k": self.k}
        if self.sentence.has_sums():
            return {"sentence_with_sums": self.sentence.record(), **settings, "k": self.k}
        return {"sentence": self.sentence.record(), **settings}

    @classmethod
    def from_record(cls: type[Self], record: Record) -> Self:
        (sentence,) = (value for key, value in record.items() if key.startswith("sentence"))
        problem = cls(Sentence.from_record(sentence), record["assume"], k=record.get("k"))
        return problem._with(refute=record["refute"])

    def _with(self: Self, **changes: Any) -> Self:
        vars(other := copy(self)).update(changes)
        return other

    def _question(self, selectors: bool = False) -> Question:
        return Question(self.sentence, self.assume, self.refute, self.k, selectors)

    def _require_objective_for(self, options: EncodeOptions) -> None:
        if options.weighted and not self.sentence.objective:
            fact = f"{self.name} has nothing to optimise, so it has no WCNF"
            raise InputError(f"{fact}; {self.how_to_optimise}")

    def _spelt(self, name: str) -> str:
        return name

    def _table(self, row: tuple[int, ...]) -> list[int]:
        """The last one is kept, since a solution is checked and valued several times in a row."""
        last_row, table = self._last
        if row != last_row:
            vars(self)["_last"] = row, (table := self.sentence.table(row))
        return table

    def _row(self, solution: Solution) -> tuple[int, ...]:
        hidden = solution.row if isinstance(solution, _Decoded) else None
        row = self.sentence.row_of(solution["values"], hidden)
        require(row is not None, "the variables are not the formula's")
        return tuple(row or ())

    def _kind_of(self, solution: Solution) -> str:
        if (objective := self.objective(solution)) is not None:
            return f"objective {objective:,}, with "
        return "a counterexample, with " if self.refute else ""

    def _bound(self) -> str:
        return f"with an objective of at {'least' if self.maximise else 'most'} {self.k:,}"


def assumptions(texts: Sequence[str], names: Sequence[str]) -> dict[str, int]:
    """What `--assume` says. A name may itself look like `x=3`."""
    assumed: dict[str, int] = {}
    for text in map(str.strip, texts):
        negative = text.startswith(("~", "!", "¬"))
        name = text[negative:].strip().strip('"')
        value: int = not negative
        if name not in names and (given := re.fullmatch(r"(.+?) *==? *(-?[0-9]+)", text)):
            name, value = given[1].strip('"'), int(given[2])
        if assumed.setdefault(name, value) != value:
            both = "both true and false" if isinstance(value, bool) else "two different numbers"
            raise UsageError(f"--assume makes {name!r} {both}")
    return assumed

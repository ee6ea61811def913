"""What the problems share that choose as much of a graph as they can, by number or by weight."""

import math
import re
from abc import abstractmethod
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from cnfkit.core.graph_problem import SEARCHED_ABOVE, GraphProblem
from cnfkit.core.problem import Record, require
from cnfkit.graphs.attributes import Attributes, Floats
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Weights
from cnfkit.support.errors import UsageError, held_warnings
from cnfkit.support.parameters import Option

Self = TypeVar("Self", bound="WeightedProblem")

_AMOUNT = re.compile(r"[-+]?(?=\.?[0-9])[0-9_]{0,3000}(\.[0-9]{0,99})?([eE][-+]?[0-9]{1,3})?")


def _amount(text: str) -> int | Decimal:
    if not _AMOUNT.fullmatch(text.strip()):
        raise ValueError(f"{text!r} is not a number.")
    number = Decimal(text.replace("_", ""))
    return int(number) if number == int(number) else number


def k_option(things: str) -> Option:
    text = f"At least K {things}, or that weight. Without it, the optimum."
    return Option(text, flags="-k", metavar="K", parse=_amount)


# The name `weighted` is taken on the command line: it stands for --wcnf.
ByWeight: TypeAlias = Annotated[bool, Option("Use the file's weights.", flags="--weighted")]


@dataclass(frozen=True)
class WeightedProblem(GraphProblem):
    """If it is `weighted`, k is a total weight, and may have decimals or be negative."""

    k: Any = None
    weighted: bool = False

    maximise = True

    def __post_init__(self) -> None:
        super().__post_init__()
        assert self.weights is not None  # Bad weights are refused at once.

    def _check_k(self) -> None:
        if (k := self.k) is not None and not (
            -math.inf < k < math.inf and (self.weighted or 0 <= k == int(k))
        ):
            raise UsageError("k must be a whole number from 0 up, or with --weighted a finite one")

    @abstractmethod
    def _own_weights(self) -> Weights:
        """The graph's weights if the problem is `weighted`, and otherwise ones."""

    @staticmethod
    @abstractmethod
    def _attributes(graph: Graph, weights: Floats) -> Attributes:
        """The attributes in which `_own_weights` finds these weights."""

    @cached_property
    def weights(self) -> Weights:
        with held_warnings():
            return self._own_weights()

    @property
    def places(self) -> int:
        return self.weights.places

    @cached_property
    def least(self) -> int | None:
        """k, in the units of the weights."""
        return None if self.k is None else math.ceil(Fraction(str(self.k)) * 10**self.places)

    def at(self: Self, k: int) -> Self:
        return replace(self, k=Decimal(f"{k}e-{self.places}") if self.places else k)

    def for_any_solution(self: Self) -> Self | None:
        searched = self._is_hard_for_a_solver and self.graph.order > SEARCHED_ABOVE
        return self.without_k() if searched else None

    @property
    def target(self) -> int | None:
        return self.least

    @property
    def _is_hard_for_a_solver(self) -> bool:
        return self.weighted

    def warn_of_dropped(self) -> None:
        super().warn_of_dropped()
        self._own_weights()

    def record(self) -> Record:
        if not self.weighted:
            return super().record() | {"k": self.least}
        k = None if self.k is None else str(self.k)
        return super().record() | {"k": k, "weights": self.weights._asdict()}

    @classmethod
    def from_record(cls, record: Record) -> "WeightedProblem":
        graph = Graph.from_record(record["graph"])
        if "weights" not in record:
            return cls(graph, record["k"])
        units, places = np.array(record["weights"]["units"], float), record["weights"]["places"]
        graph.attributes = cls._attributes(graph, units / 10.0**places)
        return cls(graph, record["k"] and Decimal(record["k"]), weighted=True)

    def _total(self, chosen: NDArray[np.integer]) -> int:
        return int(self.weights.units[chosen].sum())

    def _require_enough(self, chosen: NDArray[np.integer], things: str) -> None:
        lack = f"the {things} weigh less than" if self.weighted else "there are fewer than"
        what = "" if self.weighted else f" {things}"
        require(self.least is None or self._total(chosen) >= self.least, f"{lack} {self.k}{what}")

    def _in_words(self, units: int, spec: str = ",f") -> str:
        """A weight as the user would write it."""
        text = format(Decimal(f"{units}e-{self.places}"), spec)
        return text.rstrip("0").rstrip(".") if "." in text else text

    def _weight_phrase(self, chosen: NDArray[np.integer]) -> str:
        return f" with weight {self._in_words(self._total(chosen))}" if self.weighted else ""

    def _weight_cells(self, chosen: NDArray[np.integer]) -> list[str]:
        return [self._in_words(units, "f") for units in self.weights.units[chosen].tolist()]

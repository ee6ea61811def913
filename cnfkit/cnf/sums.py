"""`Sums`: linear constraints over literals, each with its own number of terms."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.cnf.literals import Literals, clause_lengths
from cnfkit.cnf.weights import Weights, exact

# The relations between a sum and its bound.
AT_MOST, EQUAL, AT_LEAST, UNEQUAL = -1, 0, 1, 2
# In place of a cost, for a constraint that must hold.
HARD = -1


class Sums(NamedTuple):
    """`literals` and `weights` have the terms of all constraints, one constraint after another.

    The other arrays have an entry for each constraint. Breaking a soft one incurs its cost.
    """

    literals: Literals
    weights: Weights
    lengths: NDArray[np.intp]
    relations: NDArray[np.intp]
    bounds: Weights
    costs: Weights

    @classmethod
    def of(
        cls,
        literals: ArrayLike,
        weights: ArrayLike,
        lengths: ArrayLike,
        relations: ArrayLike,
        bounds: ArrayLike,
        costs: ArrayLike = HARD,
    ) -> "Sums":
        """Where one value is given in place of an array, it holds for all."""
        x, sizes = np.ravel(literals).astype(np.int32), np.asarray(lengths, dtype=np.intp)
        if sizes.sum() != len(x) or sizes.min(initial=0) < 0:
            raise ValueError("the lengths do not fit the terms")
        return cls(
            x,
            np.broadcast_to(exact(weights, int(sizes.max(initial=0))).ravel(), x.shape),
            sizes,
            np.broadcast_to(np.asarray(relations, dtype=np.intp), sizes.shape),
            np.broadcast_to(exact(bounds, 1), sizes.shape),
            np.broadcast_to(exact(costs, len(sizes)), sizes.shape),
        )

    @classmethod
    def from_clauses(cls, chunk: Literals, costs: ArrayLike = HARD) -> "Sums":
        return cls.of(chunk[chunk != 0], 1, clause_lengths(chunk), AT_LEAST, 1, costs)

    @classmethod
    def joined(cls, parts: Sequence["Sums"]) -> "Sums":
        columns = zip(cls.of([], [], [], [], []), *parts, strict=True)
        return cls.of(*map(np.concatenate, columns))

    @property
    def soft(self) -> NDArray[np.bool_]:
        return np.asarray(self.costs != HARD)

    def select(self, chosen: NDArray[np.bool_]) -> "Sums":
        terms = np.repeat(chosen, self.lengths)
        return Sums.of(self.literals[terms], self.weights[terms], *(x[chosen] for x in self[2:]))

    def each(self) -> Iterator["Sums"]:
        for row, end in enumerate(np.cumsum(self.lengths).tolist()):
            terms = slice(end - self.lengths[row], end)
            yield Sums(self.literals[terms], self.weights[terms], *(x[[row]] for x in self[2:]))

    def without(self, false: Literals) -> "Sums":
        """The constraints where these literals are false. Their terms stay, with the weight 0."""
        true, fixed = np.isin(self.literals, -false), np.isin(np.abs(self.literals), np.abs(false))
        bounds = self.bounds - self.totals(self.weights * true)
        return self._replace(weights=self.weights * ~fixed, bounds=bounds)

    def totals(self, terms: NDArray[Any]) -> NDArray[Any]:
        """For each constraint, the sum of some values that are given for each term."""
        return row_totals(terms, self.lengths)

    def holds(self, true: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Which constraints hold, if `true` says for each term whether its literal is true."""
        slack = self.totals(self.weights * true) - self.bounds
        within = (slack == 0) | (slack * self.relations > 0)
        return np.asarray(np.where(self.relations == UNEQUAL, slack != 0, within))

    def over_variables(self) -> "Sums":
        """The same constraints, with no negated literal, no weight of 0 and no variable twice."""
        negated = self.literals < 0
        bounds = self.bounds - self.totals(self.weights * negated)
        weights = np.where(negated, -self.weights, self.weights)
        rows = np.repeat(np.arange(len(self.lengths), dtype=np.int64), self.lengths)
        keys = rows << 31 | np.abs(self.literals)
        order = np.argsort(keys, kind="stable")
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        merged = np.add.reduceat(weights[order], firsts) if len(firsts) else weights
        kept = order[firsts[merged != 0]]
        lengths = np.bincount(rows[kept], minlength=len(self.lengths))
        x = np.abs(self.literals[kept])
        return Sums.of(x, merged[merged != 0], lengths, self.relations, bounds, self.costs)


class SumsBuilder:
    """Collects constraints one at a time."""

    def __init__(self) -> None:
        self._literals = array("i")
        self._weights: list[int] = []
        self._rows: list[tuple[int, int, int, int]] = []

    def add(
        self,
        literals: list[int],
        weights: Iterable[int],
        relation: int,
        bound: int,
        cost: int = HARD,
    ) -> None:
        self._literals.fromlist(literals)
        self._weights += weights
        self._rows.append((len(literals), relation, bound, cost))

    def extend(self, sums: Sums) -> None:
        self._literals.frombytes(sums.literals.tobytes())
        self._weights += sums.weights.tolist()
        self._rows += zip(*(column.tolist() for column in sums[2:]), strict=True)

    def sums(self) -> Sums:
        columns = zip(*self._rows, strict=True) if self._rows else [()] * 4
        return Sums.of(self._literals, self._weights, *columns)


def low_and_high(relation: int, bounds: Weights) -> tuple[Weights | None, Weights | None]:
    """The two sides of AT_MOST, EQUAL or AT_LEAST. None is no bound."""
    return None if relation == AT_MOST else bounds, None if relation == AT_LEAST else bounds


def row_totals(terms: NDArray[Any], lengths: NDArray[np.intp]) -> NDArray[Any]:
    """The sums of consecutive runs of these lengths. A run may be empty."""
    # In 64 bits the running total may wrap round, and the differences are still right.
    running = np.concatenate([np.zeros(1, terms.dtype), np.cumsum(terms)])
    return np.diff(running[np.cumsum(lengths)], prepend=running[:1])

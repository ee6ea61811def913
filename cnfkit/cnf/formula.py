"""`Formula`: the only place where variables are numbered and clauses are collected."""

import copy
import math
import operator
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.cnf import blocks
from cnfkit.cnf.literals import TRUE, Literals, checked, frozen, unallocated
from cnfkit.cnf.operators import Literal, LiteralArray
from cnfkit.support.errors import InputError, LimitError

MAX_CLAUSES = 150_000_000
# The limit on literals is this many times the limit on clauses, which stops very wide families.
_LITERALS_PER_CLAUSE = 32
MAX_WEIGHT = 2**63 - 2
# Soft clauses may be added one by one, so `soft_chunks` joins this many additions into a chunk.
_SOFT_BATCH = 256


class Span(NamedTuple):
    """A named array of consecutive variables, in row-major order from the variable `first`."""

    first: int
    shape: tuple[int, ...]

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def variables(self) -> Literals:
        flat = frozen(np.arange(self.first, self.first + self.size, dtype=np.int32))
        return flat.reshape(self.shape).view(LiteralArray)


class Formula:
    """A conjunction of clauses over variables that it hands out itself.

    Named variables state the problem, and auxiliary ones only serve an encoding: two models that
    agree on the named variables are one solution. Whatever would take the formula past
    `max_clauses` raises LimitError before it takes any memory.

    A `weighted` formula is a MaxSAT problem: it may also have soft clauses, each of which costs
    its weight if it is false. `clause_count`, `chunks` and iteration are about the hard ones.
    One with a `prefix` is quantified.
    """

    def __init__(self, max_clauses: int = MAX_CLAUSES) -> None:
        self.max_clauses = max_clauses
        self.spans: dict[str, Span] = {}
        self.weighted = False
        self.prefix: list[tuple[bool, Literals]] = []
        self._variables = 0
        self._clauses = self._soft_clauses = 0
        self._soft: list[tuple[Literals, NDArray[np.int64]]] = []
        self._blocks: list[blocks.Block] = []
        self._open: blocks.Listed | None = None

    @property
    def variable_count(self) -> int:
        return self._variables

    @property
    def clause_count(self) -> int:
        return self._clauses

    @property
    def total_count(self) -> int:
        """Hard and soft clauses together."""
        return self._clauses + self._soft_clauses

    @property
    def total_weight(self) -> int:
        return sum(sum(weights.tolist()) for _, weights in self._soft)

    @property
    def format(self) -> str:
        """The kind of DIMACS that it is written as."""
        return "wcnf" if self.weighted else "qdimacs" if self.prefix else "cnf"

    def __repr__(self) -> str:
        return f"<Formula: {self._variables} variables, {self.total_count} clauses>"

    def variables(self, name: str, *shape: int) -> Literals:
        """A read-only array of new variables."""
        return self.declare(name, *shape).variables()

    def declare(self, name: str, *shape: int) -> Span:
        """Like `variables`, for a caller that does not need the array."""
        if name in self.spans:
            raise InputError(f"the formula already has variables named {name!r}")
        self.spans[name] = self._allocate(shape)
        return self.spans[name]

    def auxiliaries(self, *shape: int) -> Literals:
        """A read-only array of new variables that are not part of a solution."""
        return self._allocate(shape).variables()

    def auxiliary(self) -> int:
        return Literal(self._allocate(()).first)

    def quantify(self, variables: ArrayLike, *, universal: bool) -> None:
        """Add a quantifier block, as the innermost so far."""
        block = checked(variables, self._variables, constants=False).ravel()
        if len(block) and self.prefix and self.prefix[-1][0] == universal:
            block = np.concatenate([self.prefix.pop()[1], block])
        self.prefix += [(universal, block)] * bool(len(block))

    def quantifiers(self) -> list[tuple[bool, Literals]]:
        """The complete prefix, in which free variables are existential and outermost."""
        bound = np.concatenate([np.empty(0, np.int32), *(block for _, block in self.prefix)])
        whole = self.annex()
        whole.quantify(np.setdiff1d(np.arange(self._variables) + 1, bound), universal=False)
        for universal, block in self.prefix:
            whole.quantify(block, universal=universal)
        return whole.prefix

    def add(self, clause: Iterable[int]) -> None:
        """Add one clause."""
        literals, is_true = [], False
        for item in clause.tolist() if type(clause) is LiteralArray else clause:
            if type(item) is bool:
                raise InputError("literals must be integers, not bool")
            if 0 < abs(literal := operator.index(item)) <= self._variables:
                literals.append(literal)
            elif abs(literal) != TRUE:
                raise unallocated(literal, self._variables)
            elif literal == TRUE:
                is_true = True
        if is_true:
            return
        if self._clauses + self._soft_clauses >= self.max_clauses:
            self.reserve(1)
        if self._open is None or self._open.full:
            self._open = blocks.Listed()
            self._blocks.append(self._open)
        self._open.append(literals)
        self._clauses += 1

    def add_rows(self, literals: ArrayLike) -> None:
        """Add a clause for each row, that is, along the last axis."""
        array = np.atleast_1d(checked(literals, self._variables))
        self._append(blocks.Rows(array.reshape(math.prod(array.shape[:-1]), array.shape[-1])))

    def add_each(self, first: ArrayLike, *others: ArrayLike) -> None:
        """Add a clause for each position of the arrays, which are broadcast together.

        `add_each(-a, b)` says that each of `a` implies its counterpart in `b`.
        """
        columns = [checked(column, self._variables) for column in (first, *others)]
        if len(columns) > blocks.Columns.MAX_WIDTH:
            self.add_rows(np.stack(np.broadcast_arrays(*columns), axis=-1))
        else:
            self._append(blocks.Columns(columns))

    def add_subsets(self, literals: ArrayLike, size: int) -> None:
        """Add a clause for each subset of `size` literals."""
        pool = checked(literals, self._variables, constants=False).ravel()
        if size == len(pool):
            self.add_rows(pool)
        elif size < len(pool):
            self.reserve(math.comb(len(pool), size), width=size)
            self._append(blocks.Subsets(pool, size))

    def add_copies(
        self, pattern: "Formula", inputs: ArrayLike, groups: NDArray[np.integer] | None = None
    ) -> None:
        """Add the clauses of `pattern` once for each row of the matrix `inputs`.

        The row's literals replace the pattern's first variables, and each copy gets auxiliaries
        of its own for the rest. With `groups`, a matrix of row numbers, each group of rows makes
        one copy: the edges of a graph, say, where `inputs` has a row for each vertex.
        """
        matrix = checked(inputs, self._variables, constants=False)
        groups = np.arange(len(matrix))[:, None] if groups is None else groups
        fresh = pattern.variable_count - groups.shape[1] * matrix.shape[1]
        if fresh < 0:
            raise InputError("the pattern has fewer variables than it is given inputs")
        self.reserve(len(groups) * pattern.clause_count)
        first = self._allocate((len(groups), fresh)).first
        self._append(blocks.Copies(pattern.copy()._blocks, matrix, groups, first, fresh))

    def add_chunk(self, chunk: Literals) -> None:
        """Add clauses in the form that `chunks` yields. The literals are not checked."""
        self._append(blocks.Chunk(chunk))

    def add_soft(self, clause: Iterable[int], weight: int = 1) -> None:
        """Add a clause that may be false, at the cost of `weight`."""
        literals = checked(list(clause), self._variables, constants=False)
        self.add_soft_chunk(np.append(literals, np.int32(0)), _checked_weights([weight]))

    def add_soft_each(self, literals: ArrayLike, weights: ArrayLike = 1) -> None:
        """Add a soft unit clause for each literal."""
        units = checked(literals, self._variables, constants=False)
        each = np.broadcast_to(_checked_weights(weights), units.shape).ravel()
        self.add_soft_chunk(np.stack([units.ravel(), 0 * units.ravel()], axis=1).ravel(), each)

    def add_soft_chunk(self, chunk: Literals, weights: NDArray[np.int64]) -> None:
        """Add soft clauses in the form that `soft_chunks` yields. They are not checked."""
        self.reserve(len(weights))
        self.weighted = True
        if len(weights):
            self._soft.append((chunk, weights))
            self._soft_clauses += len(weights)

    def extend(self, other: "Formula", unless: int | None = None) -> None:
        """Add the hard clauses of `other`, which has the same variables and perhaps more.

        With `unless`, that literal is added to each clause.
        """
        self._allocate((max(other.variable_count - self._variables, 0),))
        for block in other.copy()._blocks:
            self._append(block if unless is None else blocks.Widened(block, unless))

    def annex(self) -> "Formula":
        """An empty formula over the same variables, to fill and then pass to `extend`."""
        annex = Formula(self.max_clauses)
        annex._variables = self._variables
        return annex

    def emptied(self) -> "Formula":
        """A copy with the same variables, names and quantifiers, but no clauses."""
        result = self.annex()
        result.spans, result.prefix = dict(self.spans), list(self.prefix)
        return result

    def reserve_spelt_out(self, clauses: int, literals: int) -> None:
        """Like `reserve`, for clauses whose literals will all be held in memory."""
        self.reserve(clauses)
        if literals > self._max_variables:
            raise _past_limit(literals, "literals", self._max_variables)

    def reserve_about(self, clauses: int) -> None:
        """Like `reserve_spelt_out`, for an estimated number of clauses of three literals."""
        if clauses > (most := min(self.max_clauses, self._max_variables // 3)):
            raise _past_limit(clauses, "clauses for one sum", most, "about")

    def reserve(self, clauses: int, width: int = 0) -> None:
        """Raise LimitError unless there is room for so many more clauses, of `width` literals."""
        if self.total_count + clauses > self.max_clauses:
            raise _past_limit(self.total_count + clauses, "clauses", self.max_clauses)
        if clauses * width > (most := _LITERALS_PER_CLAUSE * self._max_variables):
            raise _past_limit(clauses * width, "literals", most)

    def chunks(self) -> Iterator[Literals]:
        """The clauses in order, as flat arrays of whole clauses, each ended by 0."""
        return blocks.chunks_of(self._blocks)

    def flat(self) -> Literals:
        """All of `chunks` in one new array, which is empty if there is no clause."""
        return np.concatenate([np.empty(0, dtype=np.int32), *self.chunks()])

    def soft_chunks(self) -> Iterator[tuple[Literals, NDArray[np.int64]]]:
        """The soft clauses in chunks, each with the weights of its clauses."""
        for start in range(0, len(self._soft), _SOFT_BATCH):
            chunks, weights = zip(*self._soft[start : start + _SOFT_BATCH], strict=True)
            yield np.concatenate(chunks), np.concatenate(weights)

    def __iter__(self) -> Iterator[list[int]]:
        """The clauses in order, as lists."""
        for chunk in self.chunks():
            literals, start = chunk.tolist(), 0
            for end in np.flatnonzero(chunk == 0).tolist():
                yield literals[start:end]
                start = end + 1

    def fingerprint(self) -> int:
        """A checksum that detects almost any edit, but ignores the order of the clauses."""
        total = self.total_weight
        for chunk in chain(self.chunks(), (chunk for chunk, _ in self.soft_chunks())):
            total += int(chunk.sum(dtype=np.int32)) + int(np.einsum("i,i", chunk[1:], chunk[:-1]))
        return total % 2**32

    def copy(self) -> "Formula":
        """A cheap copy: the clauses so far are shared, and later ones are not."""
        self._open = None
        result = copy.copy(self)
        result.spans, result.prefix = dict(self.spans), list(self.prefix)
        result._blocks, result._soft = list(self._blocks), list(self._soft)
        return result

    def spelt_out(self) -> "Formula":
        """A copy with all its clauses expanded in memory, which is quicker to iterate over."""
        result = self.copy()
        result._blocks = [blocks.Chunk(chunk) for chunk in blocks.merged(self.chunks())]
        return result

    @property
    def _max_variables(self) -> int:
        return min(max(self.max_clauses, MAX_CLAUSES), TRUE - 1)

    def _allocate(self, shape: tuple[int, ...]) -> Span:
        span = Span(self._variables + 1, tuple(map(operator.index, shape)))
        if min(span.shape, default=0) < 0:
            raise InputError(f"an array of variables cannot have the shape {span.shape}")
        needed = max([self._variables + span.size, *span.shape])
        if needed > self._max_variables:
            raise _past_limit(needed, "variables", self._max_variables)
        self._variables += span.size
        return span

    def _append(self, block: blocks.Block) -> None:
        self.reserve(block.clause_count)
        self._blocks.append(block)
        self._clauses += block.clause_count
        self._open = None


def _checked_weights(weights: ArrayLike) -> NDArray[np.int64]:
    array = np.asarray(weights)
    if array.size and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() > MAX_WEIGHT):
        raise InputError("a weight must be a whole number from 0 to 2^63 - 2")
    return array.astype(np.int64)


def _past_limit(needed: int, things: str, limit: int, how: str = "at least") -> LimitError:
    amount = f"{needed:,}" if needed < 10**18 else f"10^{int(math.log10(needed))}"
    return LimitError(
        f"the formula needs {how} {amount} {things}, and the limit is {limit:,}",
        "choose a more compact encoding, or raise --max-clauses",
    )

"""The instance, as the formula and the searches see it: a graph of operations, and the rules."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Rules(NamedTuple):
    """What a schedule may do, and what it costs. `recompute` is the most operations to repeat."""

    registers: int
    load_cost: int
    store_cost: int
    keep_order: bool
    recompute: int


@dataclass(eq=False, repr=False)
class Block:
    """Values are numbered with the inputs first: operation i gives the value `inputs + i`.

    `operands` has the values that each operation reads, once each. `pinned` has the register of
    each input that starts in one, and `ends` the (value, register) of each that must end in one.
    The values that must end in memory are `stored_anyway`.
    """

    inputs: int
    operands: Sequence[Sequence[int]]
    stored_anyway: set[int]
    pinned: dict[int, int] = field(default_factory=dict)
    ends: list[tuple[int, int]] = field(default_factory=list)

    @property
    def values(self) -> range:
        return range(self.inputs + len(self.operands))

    @cached_property
    def readers(self) -> list[list[int]]:
        """For each value, the operations that read it."""
        readers: list[list[int]] = [[] for _ in self.values]
        for operation, operands in enumerate(self.operands):
            for value in operands:
                readers[value].append(operation)
        return readers

    @cached_property
    def uses(self) -> list[list[int]]:
        """Like `readers`, but a dummy last operation reads the pinned results."""
        ends, last = dict(self.ends), len(self.operands)
        return [[*row, last] if value in ends else row for value, row in enumerate(self.readers)]

    @cached_property
    def producers(self) -> list[list[int]]:
        """For each operation, those whose results it reads."""
        return [[v - self.inputs for v in row if v >= self.inputs] for row in self.operands]

    def starts_in_memory(self, value: int) -> bool:
        return value < self.inputs and value not in self.pinned

    def is_clean(self, value: int) -> bool:
        """Whether the value can leave its register at no cost in stores."""
        return self.starts_in_memory(value) or value in self.stored_anyway

    def unavoidable(self, load_cost: int, store_cost: int) -> int:
        """The cost of one load for each input and one store for each result."""
        read = {*chain(*self.operands), *dict(self.ends)}
        stores = sum(not self.starts_in_memory(value) for value in self.stored_anyway)
        return load_cost * sum(map(self.starts_in_memory, read)) + store_cost * stores

    def part(self, operations: Sequence[int], values: Container[int]) -> "Block":
        """These operations, in this order, reading only these values. None is pinned."""
        made = [self.inputs + operation for operation in operations]
        rows = [[v for v in self.operands[operation] if v in values] for operation in operations]
        origins = [*sorted(set(chain(*rows)).difference(made)), *made]
        number = {value: index for index, value in enumerate(origins)}
        operands = [[number[value] for value in row] for row in rows]
        stored = {number[value] for value in made if value in self.stored_anyway}
        return Block(len(origins) - len(made), operands, stored)


def flattened(rows: Sequence[Sequence[int]]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Where each row starts, and all the items, for a compiled loop. Neither array is empty."""
    starts = np.cumsum([0, *map(len, rows)]).astype(np.int32)
    return starts, np.fromiter(chain(*rows, [0]), np.int32)


def ancestor_counts(count: int, arcs: Iterable[tuple[int, int]]) -> NDArray[np.intp]:
    """For each operation, how many others have a path to it. The arcs are in topological order."""
    ancestors = [0] * count
    for a, b in arcs:
        ancestors[b] |= ancestors[a] | 1 << a
    return np.array([bits.bit_count() for bits in ancestors], dtype=np.intp)

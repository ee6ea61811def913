"""A weighted sum as a reduced binary decision diagram, heaviest literal first.

A node says that the literals from its level on weigh at most so much. It implies its low child, and
with its own literal it implies its high child (Abio and others 2012).

Two clauses and one auxiliary for each node, of which there are at most n k. Unit propagation
enforces it. The diagrams of many sums are built together, a level at a time.
"""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Literals
from cnfkit.cnf.weights import Weights, exact
from cnfkit.encodings.base import WeightedEncoding
from cnfkit.encodings.pseudo_boolean.normal_form import AtMost
from cnfkit.support.arrays import differs_from_previous

_STATES_PER_BATCH = 1 << 20
# These stand for a child among the states of the next level, after which the constants are put.
_HOLDS, _FAILS = -2, -1


class _Level(NamedTuple):
    """For each state, which is a sum with some room left: its row, and its two children."""

    rows: NDArray[np.intp]
    children: NDArray[np.intp]


def at_most(cnf: Formula, x: Literals, weights: Weights, k: int) -> None:
    each_at_most(cnf, AtMost(x[None], weights[None], np.array([k], weights.dtype), x[None, :0]))


def each_at_most(cnf: Formula, bounds: AtMost) -> None:
    batches = np.cumsum(states(bounds.weights, bounds.k)) // _STATES_PER_BATCH
    for rows in np.split(np.arange(len(batches)), np.flatnonzero(np.diff(batches)) + 1):
        x, weights, k, unless = bounds.rows(rows)
        nodes = x[:0, 0]
        for literals, level in zip(x.T[::-1], [*_levels(weights, k)][::-1], strict=True):
            nodes = _nodes(cnf, literals, level, below=nodes)
        cnf.add_rows(np.column_stack([nodes, unless]))


def states(weights: Weights, k: Weights) -> NDArray[np.int64]:
    """For each row, a limit on the states that are visited, and so on the nodes."""
    before = np.cumsum(weights, axis=1)[:, :-1]
    excess = (weights.sum(axis=1) - k)[:, None]
    # A state is a sum of earlier weights that has not passed k, and still may.
    span = np.minimum(before, k[:, None]) - np.maximum(before - excess + 1, 0)
    sums = span // np.gcd.accumulate(weights, axis=1)[:, :-1] + 1
    subsets = 2 ** np.minimum(np.arange(1, weights.shape[1], dtype=np.int64), 40)
    return np.asarray(np.minimum(sums, subsets).sum(axis=1) + 1, dtype=np.int64)


def measured(weights: Weights, k: int, most_states: int) -> int | None:
    """The exact number of clauses, or None if finding it would visit more than so many states.

    It can be far below the limit of `states`, since many states may share one node.
    """
    levels = _levels(weights[None], np.array([k], weights.dtype))
    if any(total > most_states for total in accumulate(len(level.rows) for level in levels)):
        return None
    trial = Formula()
    at_most(trial, trial.auxiliaries(len(weights)), weights, k)
    return trial.clause_count


def _levels(weights: Weights, k: Weights) -> Iterator[_Level]:
    """The states that can be reached from each root, in the order of their rows and their room."""
    after = np.cumsum(weights[:, ::-1], axis=1)[:, ::-1] - weights
    stride = exact([int(k.max()) + 1], terms=len(k))
    rows, room = np.arange(len(k)), k
    for weight, rest in zip(weights.T, after.T, strict=True):
        both, rooms = np.tile(rows, 2), np.concatenate([room, room - weight[rows]])
        children = np.where(rooms < 0, _FAILS, _HOLDS)
        open_ = np.flatnonzero((rooms >= 0) & (rooms < rest[both]))
        keys = both[open_] * stride + rooms[open_]
        order = np.argsort(keys, kind="stable")  # It only has to merge two sorted runs.
        open_, new = open_[order], differs_from_previous(keys[order])
        children[open_] = np.cumsum(new) - 1
        yield _Level(rows, children.reshape(2, -1))
        rows, room = both[open_[new]], rooms[open_[new]]


def _nodes(cnf: Formula, literals: Literals, level: _Level, below: Literals) -> Literals:
    """The literal for each state of a level. States that share a node are next to each other."""
    low, high = np.append(below, np.array([TRUE, FALSE], np.int32))[level.children]
    x = literals[level.rows]
    nodes = np.where(low == high, low, -x)  # The latter is right if the children are constants.
    inner = np.flatnonzero((low != high) & ((low != TRUE) | (high != FALSE)))
    low, high, x = low[inner], high[inner], x[inner]
    new = differs_from_previous(low) | differs_from_previous(high) | differs_from_previous(x)
    fresh = cnf.auxiliaries(int(new.sum()))
    nodes[inner] = fresh[np.cumsum(new) - 1]
    low, high, x = low[new], high[new], x[new]
    cnf.add_each(-fresh[low != TRUE], low[low != TRUE])
    cnf.add_each(-fresh[high == FALSE], -x[high == FALSE])
    cnf.add_each(*(column[high != FALSE] for column in (-fresh, -x, high)))
    return nodes


def _clauses(weights: Weights, k: int) -> int:
    return 2 * int(states(weights[None], np.array([k], weights.dtype))[0])


ENCODING = WeightedEncoding("bdd", "A reduced binary decision diagram", at_most, _clauses)

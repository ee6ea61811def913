"""Graphs by name, such as `gen:queen:8`. A name gives the same graph on every machine."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.graphs.graph import Graph, check_size, pairs_of_ranks
from cnfkit.support.errors import InputError, LimitError
from cnfkit.support.registry import unknown_name

PREFIX = "gen:"


class Family(NamedTuple):
    """`parameters` maps each parameter's letter to its least value. All but P are integers."""

    name: str
    summary: str
    build: Callable[..., Graph]
    parameters: dict[str, int]

    @property
    def usage(self) -> str:
        return PREFIX + ":".join([self.name, *self.parameters])


def generate(spec: str) -> Graph:
    name, *texts = spec.removeprefix(PREFIX).split(":")
    if name not in FAMILIES:
        raise InputError(unknown_name("graph family", name, list(FAMILIES)))
    family = FAMILIES[name]
    if len(texts) != len(family.parameters):
        raise InputError(f"write it as {family.usage}", spec)
    values = [
        _parameter(spec, letter, least, text)
        for (letter, least), text in zip(family.parameters.items(), texts, strict=True)
    ]
    try:
        return family.build(*values)
    except LimitError as error:
        raise LimitError(f"{spec}: {error}") from None
    except InputError as error:
        raise InputError(error.fact, spec) from None


def _parameter(spec: str, letter: str, least: int, text: str) -> float:
    kind, most = (float, 1) if letter == "P" else (int, 2**63)
    try:
        value: float = kind(text)
    except ValueError:
        value = math.nan
    if not least <= value <= most:
        wanted = "a probability from 0 to 1" if letter == "P" else f"a whole number from {least}"
        raise InputError(f"{letter} must be {wanted}, not {text!r}", spec)
    return value


def _from_ends(order: int, *ends: tuple[ArrayLike, ArrayLike]) -> Graph:
    """Each of `ends` is two arrays of vertices, which are joined element by element."""
    pairs = [np.stack(np.broadcast_arrays(*pair), axis=-1).reshape(-1, 2) for pair in ends]
    return Graph(order, np.concatenate(pairs) if pairs else ())


def petersen() -> Graph:
    outer = np.arange(5)
    inner = outer + 5
    return _from_ends(10, (outer, np.roll(outer, 1)), (outer, inner), (inner, np.roll(inner, 2)))


def complete(n: int) -> Graph:
    check_size(n, math.comb(n, 2))
    u, v = np.triu_indices(n, 1)
    return _from_ends(n, (u, v))


def cycle(n: int) -> Graph:
    check_size(n, n)
    return _from_ends(n, (np.arange(n), np.roll(np.arange(n), 1)))


def grid(height: int, width: int) -> Graph:
    check_size(height * width, 0)
    cell = np.arange(height * width).reshape(height, width)
    return _from_ends(cell.size, (cell[1:], cell[:-1]), (cell[:, 1:], cell[:, :-1]))


def torus(height: int, width: int) -> Graph:
    check_size(height * width, 0)
    cell = np.arange(height * width).reshape(height, width)
    return _from_ends(cell.size, *((cell, np.roll(cell, 1, axis)) for axis in (0, 1)))


def mycielski(chromatic_number: int) -> Graph:
    order, size = 2, 1
    for _ in range(chromatic_number - 2):
        order, size = 2 * order + 1, 3 * size + order
        check_size(order, size)
    graph = complete(min(chromatic_number, 2))
    for _ in range(chromatic_number - 2):
        n, (u, v) = graph.order, graph.edges.T
        graph = _from_ends(2 * n + 1, (u, v), (u, v + n), (u + n, v), (np.arange(n, 2 * n), 2 * n))
    return graph


def queen(n: int) -> Graph:
    check_size(n * n, n * (n - 1) * (5 * n - 1) // 3)
    cell = np.arange(n * n, dtype=np.int32).reshape(n, n)
    moves = [
        move
        for d in range(1, n)
        for move in (
            (cell[d:], cell[:-d]),
            (cell[:, d:], cell[:, :-d]),
            (cell[d:, d:], cell[:-d, :-d]),
            (cell[d:, :-d], cell[:-d, d:]),
        )
    ]
    return _from_ends(n * n, *moves)


def kneser(n: int, k: int) -> Graph:
    if k > n:
        return Graph(0)
    check_size(math.comb(n, min(k, n - k, 64)), 0)
    order = math.comb(n, k)
    if 2 * k > n:
        return Graph(order)
    degree = math.comb(n - k, k)
    check_size(order, order * degree // 2)
    number = {subset: index for index, subset in enumerate(combinations(range(n), k))}
    others = (
        number[other]
        for subset in number
        for other in combinations(sorted(set(range(n)).difference(subset)), k)
    )
    neighbours = np.fromiter(others, dtype=np.int32).reshape(order, degree)
    return _from_ends(order, (np.arange(order, dtype=np.int32)[:, None], neighbours))


def flower(n: int) -> Graph:
    """Isaacs's J(n): n claws, whose leaves lie on one cycle of n and one of 2n."""
    check_size(4 * n, 6 * n)
    vertex = np.arange(4 * n).reshape(4, n)
    centres, short, long = vertex[0], vertex[1], vertex[2:].ravel()
    cycles = [(ring, np.roll(ring, 1)) for ring in (short, long)]
    return _from_ends(4 * n, (centres, vertex[1:]), *cycles)


def gnp(n: int, p: float, seed: int) -> Graph:
    """Skips through the list of all pairs by geometric gaps, in time linear in the edges."""
    pairs = math.comb(n, 2)
    check_size(n, 0)
    check_size(n, int(pairs * p))
    # NumPy promises that a bit generator's raw stream never changes; its distributions may.
    bits = np.random.PCG64(seed)
    runs, last = [np.empty(0, dtype=np.int64)], -1
    while last < pairs - 1:
        uniform = ((bits.random_raw(1 << 14) >> np.uint64(11)) + np.uint64(1)) * 2.0**-53
        runs.append(last + np.cumsum(1 + _geometric(uniform, 1 - p, pairs)))
        last = int(runs[-1][-1])
    return Graph(n, pairs_of_ranks(n, np.concatenate(runs)))


def gnm(n: int, m: int, seed: int) -> Graph:
    from cnfkit.support.draws import Draws

    if m > (pairs := math.comb(n, 2)):
        raise InputError(f"M can be at most {pairs:,}, which is the number of pairs of vertices")
    check_size(n, m)
    return Graph(n, pairs_of_ranks(n, Draws(seed).subsets(pairs, m, 1)[0]))


def regular(n: int, degree: int, seed: int) -> Graph:
    from cnfkit.graphs.random_regular import random_regular
    from cnfkit.support.draws import Draws

    if degree >= max(n, 1):
        raise InputError("D must be less than N")
    if n * degree % 2:
        raise InputError("N or D must be even, since each edge has two ends")
    check_size(n, n * degree // 2)
    return random_regular(n, degree, Draws(seed))


def _geometric(uniform: NDArray[np.floating], q: float, enough: int) -> NDArray[np.int64]:
    """The largest j with q^j >= uniform, by multiplying: a logarithm may differ by machine."""
    powers = [q]
    while len(powers) < enough.bit_length() and powers[-1] > 2.0**-53:
        powers.append(powers[-1] * powers[-1])
    exponent = np.zeros(len(uniform), dtype=np.int64)
    reached = np.ones(len(uniform))
    for place, power in reversed(list(enumerate(powers))):
        fits = reached * power >= uniform
        reached[fits] *= power
        exponent[fits] += 1 << place
    return exponent


FAMILIES = {
    family.name: family
    for family in [
        Family("petersen", "The Petersen graph", petersen, {}),
        Family("complete", "N vertices, all joined", complete, {"N": 0}),
        Family("cycle", "A ring of N vertices", cycle, {"N": 3}),
        Family("mycielski", "No triangle, yet it needs CHI colours", mycielski, {"CHI": 1}),
        Family("queen", "Squares that a queen joins, on an N by N board", queen, {"N": 1}),
        Family("grid", "An A by B lattice", grid, {"A": 1, "B": 1}),
        Family("torus", "An A by B lattice that wraps round", torus, {"A": 3, "B": 3}),
        Family("kneser", "K-subsets of N things, joined if disjoint", kneser, {"N": 1, "K": 1}),
        Family("flower", "The flower graph on 4N vertices; a snark for odd N", flower, {"N": 3}),
        Family("gnp", "N vertices, each edge with probability P", gnp, {"N": 0, "P": 0, "SEED": 0}),
        Family("gnm", "N vertices and M random edges", gnm, {"N": 0, "M": 0, "SEED": 0}),
        Family("regular", "Random, with each degree D", regular, {"N": 0, "D": 0, "SEED": 0}),
    ]
}

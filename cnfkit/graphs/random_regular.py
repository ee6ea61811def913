"""A random regular graph: pair the ends of edges at random, and switch loops and repeats away.

Every regular graph can come out, though not with exactly the same chance.
"""

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph, edge_keys
from cnfkit.support.draws import Draws

# A small pairing may allow no switching at all. After this many rounds a new one is drawn.
_ROUNDS = 200


def random_regular(n: int, degree: int, draws: Draws) -> Graph:
    """The degree must be less than n, and not both may be odd."""
    if degree == 0:
        return Graph(n)
    if 2 * degree >= n:  # In a dense graph, most switchings would make new repeats.
        return random_regular(n, n - 1 - degree, draws).complement()
    while True:
        keys = edge_keys(n, *(draws.permutation(n * degree) // degree).reshape(2, -1))
        for _ in range(_ROUNDS):
            keys.sort(kind="stable")
            # The key of a loop at v is v * n + v.
            faulty = np.flatnonzero((keys % (n + 1) == 0) | (np.diff(keys, prepend=-1) == 0))
            if not len(faulty):
                return Graph(n, np.column_stack(np.divmod(keys, n)))
            _switch(n, keys, faulty, draws)


def _switch(n: int, keys: NDArray[np.int64], faulty: NDArray[np.intp], draws: Draws) -> None:
    """Replace each faulty edge ab and a random edge cd by ac and bd, if those are new edges."""
    partners, turned = np.divmod(draws.below(2 * len(keys), len(faulty)), 2)
    (a, b), (c, d) = np.divmod(keys[faulty], n), np.divmod(keys[partners], n)
    c, d = np.where(turned, (d, c), (c, d))
    old, new = np.stack([faulty, partners]), np.stack([edge_keys(n, a, c), edge_keys(n, b, d)])
    taken = keys.take(keys.searchsorted(new), mode="clip") == new
    contested = np.bincount(old.ravel())[old] > 1
    allowed = (a != c) & (b != d) & ~(taken | contested).any(axis=0)
    keys[old[:, allowed]] = new[:, allowed]

"""`auto` is never far larger, in literals, than the smallest encoding that propagates."""

import random

import numpy as np
import pytest

import cnfkit
from cnfkit import Formula, LimitError
from tests.support import sweep

COUNTS = ["pairwise", "sequential", "sinz", "totalizer", "sortnetwrk", "cardnetwrk"]
WEIGHTS = {
    "two values": lambda rng: rng.choice([1000, 1417]),
    "up to 3": lambda rng: rng.randint(1, 3),
    "up to 100": lambda rng: rng.randint(1, 100),
    "up to a million": lambda rng: rng.randint(1, 10**6),
    "nearly equal": lambda rng: rng.randint(1000, 1100),
    "powers of two": lambda rng: 2 ** rng.randint(0, 12),
}


def literals(add, n, most_clauses, *arguments, **keywords):
    cnf = Formula(most_clauses)
    try:
        add(cnf, cnf.variables("x", n), *arguments, **keywords)
    except LimitError:
        return float("inf")
    return sum(np.count_nonzero(chunk) for chunk in cnf.chunks())


@pytest.mark.parametrize("add", [cnfkit.at_most, cnfkit.at_least, cnfkit.exactly])
@pytest.mark.parametrize("n", sweep([5, 12, 30, 100, 300, 1000], quick=[12, 100]))
def test_counts(add, n):
    for k in {1, 2, 3, 4, 8, 9, 16, n // 4, n // 2} & {*range(1, n)}:
        for bound in k, n - k:
            size = literals(add, n, 10**7, bound)
            smallest = min(literals(add, n, int(size), bound, card=card) for card in COUNTS)
            assert size <= 2.5 * smallest, bound


def test_at_least_three_of_many():
    assert literals(cnfkit.at_least, 4000, 10**7, 3) < 40 * 4000


@pytest.mark.parametrize("n", sweep([10, 14, 20, 50, 200], quick=[14]))
@pytest.mark.parametrize("kind", WEIGHTS)
def test_sums(kind, n):
    rng = random.Random(n)
    weights = [WEIGHTS[kind](rng) for _ in range(n)]
    total, heaviest = sum(weights), max(weights)
    for k in heaviest + 1, 3 * heaviest, total // 10, total // 2, total - 3 * heaviest:
        size = literals(cnfkit.weighted_sum, n, 10**7, weights, at_most=k)
        room = 10**6  # Their sizes are estimated, and the estimates are high.
        others = [
            literals(cnfkit.weighted_sum, n, room, weights, at_most=k, pb=pb)
            for pb in ("bdd", "gte")
        ]
        assert size <= 4 * min(others), k

"""The DRAT checker, against the definition of DRAT and against truth tables."""

import random
from itertools import product

import numpy as np
import pytest

from cnfkit.verifier.drat_checker import NotDrat, refutes
from tests import oracles
from tests.support import sweep

SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


def accepts(clauses, proof):
    flat = np.array([literal for clause in clauses for literal in (*clause, 0)], dtype=np.int32)
    return refutes(flat, [proof.encode()])


@pytest.mark.parametrize(
    ("clauses", "proof", "valid"),
    [
        (SQUARE, "1 0\n0\n", True),
        (SQUARE, "c a comment, with a d\n1 1 0\r\n", True),
        (SQUARE, "0\n", False),
        (SQUARE, "", False),
        (SQUARE, "d 2 1 0\n1 0\n0\n", False),
        ([*SQUARE, [2, 1, 2]], "d 1 2 0\n1 0\n0\n", True),  # One copy is left.
        (SQUARE, "d 1 0\nd 0\nd 1 2 3 0\n1 0\n0\n", True),  # The formula has none of those.
        (SQUARE, "1073741823 0\n1 0\n0\n", True),
        ([*SQUARE, [-3, 4]], "d -3 4 0\n3 0\n1 0\n0\n", True),  # RAT only after the deletion.
        ([*SQUARE, [-3, 4]], "3 0\n1 0\n0\n", False),
        ([[1], [-1, 2]], "d -1 2 0\n-2 0\n0\n", False),  # The reason is gone, but not its unit.
        ([[1]], "d 1 0\n-1 0\n0\n", False),
        ([[1, 2], []], "", True),
        ([], "", False),
    ],
)
def test_small_proofs(clauses, proof, valid):
    assert accepts(clauses, proof) is valid


@pytest.mark.parametrize(
    "proof", ["1", "x 0", "1 d 2 0", "d d 1 0", "1073741824 0", "9" * 30 + " 0"]
)
def test_what_is_not_drat(proof):
    with pytest.raises(NotDrat):
        accepts(SQUARE, proof)


def random_clause(rng, variables, sizes):
    return [rng.choice((-1, 1)) * rng.randint(1, variables) for _ in range(rng.choice(sizes))]


@pytest.mark.parametrize("seed", sweep(range(20), quick=[0]))
def test_random_proofs_get_the_verdict_of_the_definition(seed):
    """Most steps are chosen to be valid, so that the proofs are long and have RAT steps."""
    rng, verdicts = random.Random(seed), set()
    for _ in range(300):
        n = rng.randint(2, 5)
        clauses = [
            random_clause(rng, n, [1, 2, 2, 2, 3, 3, 3]) for _ in range(rng.randint(1, 5 * n))
        ]
        reference, lines, valid = oracles.Drat(clauses), [], True
        for _ in range(40):
            if not valid or reference.refuted:
                break
            if reference.clauses and rng.random() < 0.15:
                reference.delete(clause := rng.choice(reference.clauses))
                lines.append(["d", *rng.sample(sorted(clause), len(clause))])
                continue
            clause = random_clause(rng, n + 2, [1, 1, 2, 2, 3])
            if (allowed := reference.allows(clause)) or rng.random() < 0.02:
                reference.add(clause)
                lines.append(clause)
                valid = allowed
        proof = "".join(f"{' '.join(map(str, line))} 0\n" for line in lines)
        verdict = accepts(clauses, proof)
        assert verdict == (valid and reference.refuted), (clauses, proof)
        if verdict:
            rows = product(*([v, -v] for v in range(1, n + 1)))
            assert not any(all(set(row) & set(c) for c in clauses) for row in rows)
        verdicts.add(verdict)
    assert verdicts == {True, False}

"""Each constraint under each representation has exactly the solutions that brute force finds."""

import os
import warnings
from random import Random

import numpy as np
import pytest
from pysat.solvers import Solver

import cnfkit
from cnfkit.cnf.model import Model
from tests.problems.model import oracle
from tests.problems.model.building import model_of

ROUNDS = int(os.environ.get("CNFKIT_ROUNDS", 10))
REPRESENTATIONS = ["auto", "direct", "order", "log"]
NAMES = [*oracle.NUMBERS, *oracle.CONSTRAINTS, "table"]


def models(problem, **options):
    """Every solution, found with a solver of the test's own."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # An option may have no effect on a small model.
        encoded = cnfkit.encode(problem, **options)
    named, found = encoded.named_variables().tolist(), []
    clauses = list(encoded.formula)
    with Solver("minisat22", bootstrap_with=[c for c in clauses if c]) as solver:
        while [] not in clauses and solver.solve():
            model = Model(np.array(solver.get_model(), dtype=int), encoded.formula.variable_count)
            found.append(encoded.solution(model)["values"])
            clauses += [] if named else [[]]
            solver.add_clause((-model.true_literals(np.array(named, dtype=int))).tolist())
    return found


def assert_the_same(domains, rules, **options):
    expected, found = oracle.solutions(domains, rules), models(model_of(domains, rules), **options)
    rows = [sorted([each[name] for name in domains] for each in side) for side in (expected, found)]
    assert rows[0] == rows[1], (domains, rules)


@pytest.mark.parametrize("representation", REPRESENTATIONS)
@pytest.mark.parametrize("name", NAMES)
def test_each_constraint_holds_fails_and_is_reified(name, representation):
    for seed in range(ROUNDS):
        trees = oracle.Trees(Random(f"{name} {representation} {seed}"), most=5)
        rule = trees.formula(1, name)
        trees.domains["q"] = [False]
        rule = [rule, ("~", rule), ("iff", "p", rule), (">>", "p", rule)][seed % 4]
        assert_the_same(trees.domains, [rule, ("~", "q")], int=representation)


@pytest.mark.thinned(3)
@pytest.mark.parametrize("representation", REPRESENTATIONS)
@pytest.mark.parametrize(
    "options",
    [{}, {"pb": "adder"}, {"card": "totalizer", "amo": "product"}, {"strengthen": True}],
    ids=str,
)
def test_nested_models(representation, options):
    for seed in range(2 * ROUNDS):
        random = Random(f"{representation} {options} {seed}")
        trees = oracle.Trees(random, most=4)
        rules = [trees.formula(random.randint(1, 3)) for _ in range(random.randint(1, 2))]
        assert_the_same(trees.domains, rules, int=representation, **options)


@pytest.mark.thinned(3)
@pytest.mark.parametrize("representation", REPRESENTATIONS)
@pytest.mark.parametrize("how", [{}, {"strategy": "up"}, {"strategy": "maxsat"}], ids=str)
def test_optima(representation, how):
    for seed in range(ROUNDS):
        trees = oracle.Trees(Random(f"{representation} {how} {seed}"))
        rules, aim = [trees.formula(1)], trees.number(2, "+")
        best, word = (min, "minimize") if seed % 2 else (max, "maximize")
        values = [oracle.value(aim, each) for each in oracle.solutions(trees.domains, rules)]
        expected = best((value for value in values if value is not None), default=None)
        problem = model_of(trees.domains, rules, **{word: aim})
        result = cnfkit.solve(problem, int=representation, jobs=1, **how)
        assert (result.status, result.objective) == (
            "UNSAT" if expected is None else "OPTIMAL",
            expected,
        )
        if expected is not None:
            found = models(problem.at(expected), int=representation, strengthen=seed % 3 == 0)
            assert len(found) == values.count(expected)

"""Each constraint under each representation has exactly the solutions that brute force finds."""

import os
import warnings
from itertools import pairwise
from random import Random

import numpy as np
import pytest
from pysat.solvers import Solver

import cnfkit
from cnfkit.cnf.model import Model
from cnfkit.encodings.integer.registry import INT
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


@pytest.mark.thinned(3)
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


@pytest.mark.thinned(3)
@pytest.mark.parametrize("widest", [3, 5, 1000])
@pytest.mark.parametrize("name", NAMES)
def test_the_encodings_of_large_models_on_small_ones(monkeypatch, name, widest):
    """With lower thresholds, representations are mixed, and each fallback is taken."""
    for threshold, value in {
        "plan._MOST_UNARY_VALUES": widest,
        "linear._CLAUSES_PER_DIGIT": 0,
        "linear._FEW_VALUES": 2,
        "constraints.circuit._MOST_PATHS": 1,
        "constraints.cumulative._TIMES_PER_TASK": 0,
        "constraints.product._FEW_CASES": 6,
    }.items():
        monkeypatch.setattr(f"cnfkit.encodings.integer.{threshold}", value)
    for seed in range(ROUNDS):
        trees = oracle.Trees(Random(f"{name} {widest} {seed}"), most=5)
        rule = trees.formula(1 + seed % 2, name)
        assert_the_same(trees.domains, [[rule, ("~", rule), ("iff", "p", rule)][seed % 3]])


@pytest.mark.parametrize("most_paths", [0, 8, 1000])
@pytest.mark.parametrize("representation", REPRESENTATIONS)
def test_five_nodes_have_24_circuits(monkeypatch, representation, most_paths):
    monkeypatch.setattr("cnfkit.encodings.integer.constraints.circuit._MOST_PATHS", most_paths)
    problem = cnfkit.ConstraintModel(cnfkit.circuit(cnfkit.integers("after", -1, 5, shape=5)))
    found = [each["after"] for each in models(problem, int=representation)]
    assert len(found) == 24
    assert all(oracle.is_circuit(*after) for after in found)


def test_a_representation_from_a_plug_in(monkeypatch, tmp_path):
    class Backwards(cnfkit.IntegerVariable):
        """A literal for each x <= v."""

        width = staticmethod(lambda domain: domain.size - 1)
        meanings = staticmethod(lambda domain: [f"<={v}" for v in domain.values()[:-1]])
        decode = staticmethod(lambda domain, truths: domain.values()[-1 - sum(truths)])

        def constrain(self):
            for lower, higher in pairwise(self.literals):
                self.out.add(-lower, higher)

        def define_at_most(self, c):
            return self.literals[sum(value <= c for value in self.values) - 1]

    monkeypatch.setitem(INT._entries, "back", cnfkit.Representation("back", "", Backwards))
    x = cnfkit.integers("x", 1, 9, shape=2)
    problem = cnfkit.ConstraintModel([x[0] * x[1] == 12, x[0] < x[1]])
    cnfkit.write(cnfkit.encode(problem, int="back"), path := tmp_path / "f.cnf")
    found = [each.solution["values"]["x"] for each in cnfkit.solutions(cnfkit.read_cnf(path))]
    assert sorted(found) == [[2, 6], [3, 4]]
    assert cnfkit.names(cnfkit.read_cnf(path))[1] == "x[0]<=1"

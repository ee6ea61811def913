"""Every strategy on every problem and kind of backend, against brute force."""

from dataclasses import replace

import pytest
from hypothesis import given, settings

import cnfkit
from cnfkit import CheckError, Clique, Coloring, EdgeColoring, Formula, Graph, Matching, read_graph
from cnfkit.core.optimisation import Bounds
from cnfkit.search.strategies import PLAIN_STRATEGIES, STRATEGIES
from cnfkit.solvers import embedded
from tests import oracles
from tests.solvers.test_backends import solver  # noqa: F401
from tests.support import sweep

every_strategy = pytest.mark.parametrize("strategy", STRATEGIES)

OPTIMA = {
    Coloring: oracles.chromatic_number,
    EdgeColoring: lambda _, edges: oracles.chromatic_number(*oracles.line_graph(edges)),
    Clique: lambda order, edges: max(map(len, oracles.cliques(order, edges))),
    Matching: lambda _, edges: max(map(len, oracles.matchings(edges))),
}


def optimum(result):
    assert (result.status, result.checked) == ("OPTIMAL", True)
    assert result.lower_bound == result.objective == result.upper_bound
    return result.objective


def weighted(count, hard, soft):
    cnf = Formula()
    cnf.variables("x", count)
    cnf.weighted = True
    for clause in hard:
        cnf.add(clause)
    for weight, clause in soft:
        cnf.add_soft(clause, weight)
    return cnf


@pytest.mark.thinned(3)
@pytest.mark.usefixtures("warm_solvers")
@every_strategy
@pytest.mark.parametrize(
    ("problem", "encoding"), [(p, e) for p in OPTIMA for e in p.encodings or [None]]
)
@settings(max_examples=8)
@given(oracles.small_graphs(6))
def test_the_optimum_of_small_graphs(monkeypatch, strategy, problem, encoding, drawn):
    # Every other graph takes the way of a large one.
    monkeypatch.setattr("cnfkit.problems.coloring.search.portfolio.SMALL", 16 * (drawn[0] % 2))
    symmetry = len(drawn[1]) % 3 > 0
    settings_ = {"strategy": strategy, "encoding": encoding, "symmetry": symmetry}
    assert optimum(cnfkit.solve(problem(Graph(*drawn)), **settings_)) == OPTIMA[problem](*drawn)


@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("seed", sweep(range(12), quick=range(2)))
def test_auto_where_the_first_bounds_do_not_meet(jobs, seed):
    graph = read_graph(f"gen:gnp:{22 + seed}:0.{3 + seed % 5}:{seed}")
    expected = oracles.chromatic_number(graph.order, graph.edges.tolist())
    assert optimum(cnfkit.solve(Coloring(graph), jobs=jobs)) == expected
    plain = cnfkit.solve(Clique(graph), strategy="up", encoding="vertex")
    assert optimum(cnfkit.solve(Clique(graph), jobs=jobs)) == optimum(plain)


def test_the_hard_component_is_not_the_one_with_the_clique():
    queens, other = read_graph("gen:queen:6"), read_graph("gen:queen:5")
    graph = Graph(97, [*queens.edges, *(other.edges + 36), *(queens.edges + 61)])
    result = cnfkit.solve(Coloring(graph), jobs=1)
    assert (optimum(result), result.proved_by) == (7, "solver")


@pytest.mark.thinned(3)
@pytest.mark.parametrize("strategy", sweep(["auto", "binary", "maxsat"], quick=["binary"]))
def test_every_backend(solver, strategy):  # noqa: F811
    result = cnfkit.solve(
        EdgeColoring(read_graph("gen:petersen")), solver=solver, strategy=strategy
    )
    assert (optimum(result), result.proved_by, result.solver) == (4, "solver", solver)


@pytest.mark.thinned(3)
@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.parametrize("strategy", ["auto", "down", "binary", "maxsat"])
@pytest.mark.parametrize("backend", ["cadical195", "pycosat"])
@settings(max_examples=20)
@given(oracles.small_wcnfs())
def test_weighted_formulas(strategy, backend, drawn):
    costs = oracles.costs(*drawn)
    if strategy == "binary":  # Bisecting 62 bits takes a solver call for each.
        drawn = (*drawn[:2], [(weight % 1009, clause) for weight, clause in drawn[2]])
        costs = oracles.costs(*drawn)
    result = cnfkit.solve(weighted(*drawn), strategy=strategy, solver=backend)
    if costs:
        assert optimum(result) == min(costs.values()) == costs[tuple(result.solution["model"])]
    else:
        assert result.status == "UNSAT"


@pytest.mark.usefixtures("warm_solvers")
@settings(max_examples=15)
@given(oracles.small_wcnfs())
def test_counting_a_weighted_formula_counts_its_optima(drawn):
    costs = list(oracles.costs(*drawn).values())
    assert cnfkit.count(weighted(*drawn)).count == costs.count(min(costs, default=0))


def test_counting_without_k_counts_the_optima():
    petersen = read_graph("gen:petersen")
    counts = [cnfkit.count(problem(petersen)).count for problem in (Coloring, Clique, Matching)]
    assert counts == [120, 15, 6]
    assert cnfkit.count(cnfkit.encode(Matching(petersen), weighted=True)).count == 6


@pytest.mark.parametrize(
    ("problem", "spec", "value", "proof"),
    [
        (Coloring, "complete:9", 9, "clique"),
        (Coloring, "mycielski:7", 7, "mycielski"),
        (Coloring, "queen:6", 7, "solver"),
        (EdgeColoring, "complete:15", 15, "overfull"),
        (EdgeColoring, "complete:16", 15, "degree"),
        (EdgeColoring, "flower:9", 4, "solver"),
        (Clique, "grid:60:60", 2, "reduction"),
        (Matching, "gnp:300:0.005:1", None, "blossom"),
    ],
)
def test_the_result_says_what_proved_it(problem, spec, value, proof):
    result = cnfkit.solve(problem(read_graph(f"gen:{spec}")), jobs=1)
    assert (optimum(result), result.proved_by) == (value or result.objective, proof)


@pytest.mark.parametrize("strategy", [*PLAIN_STRATEGIES, "maxsat"])
def test_the_plain_strategies_leave_the_proof_to_the_solver(strategy):
    result = cnfkit.solve(Coloring(read_graph("gen:complete:5")), strategy=strategy)
    assert result.proved_by == "solver"


def test_the_order_of_the_questions():
    def asked(strategy, answer):
        choose, values, questions = PLAIN_STRATEGIES[strategy](), range(1, 40), []
        while values:
            questions.append(k := choose(values))
            values = range(values.start, k) if k >= answer else range(k + 1, values.stop)
        return questions

    assert asked("up", 3) == [1, 2, 3]
    assert asked("down", 38) == [39, 38, 37]
    assert asked("binary", 12) == [1, 3, 7, 15, 11, 13, 12]


def test_an_incremental_solver_is_started_once(monkeypatch):
    started = []

    class Counted(embedded.Child):
        def __init__(self, name, command):
            started.append(name)
            super().__init__(name, command)

    monkeypatch.setattr(embedded, "Child", Counted)
    problem = Clique(read_graph("gen:queen:5"))
    for backend in "glucose4", "kissat404":
        assert optimum(cnfkit.solve(problem, strategy="down", solver=backend)) == 5
    assert (started.count("glucose4"), started.count("kissat404")) == (1, 21)


def test_one_job_is_repeatable():
    def run():
        result = cnfkit.solve(Coloring(read_graph("gen:gnp:60:0.5:2")), jobs=1, seed=3)
        return replace(result, seconds={})

    assert run() == run()


@pytest.mark.thinned(3)
@every_strategy
def test_at_the_time_limit_there_is_a_checked_solution(strategy):
    problem = Coloring(read_graph("gen:gnp:150:0.5:1"))
    result = cnfkit.solve(problem, timeout=1.5, strategy=strategy)
    assert (result.status, result.reason, result.checked) == ("FEASIBLE", "timeout", True)
    assert result.lower_bound < result.upper_bound == len(set(result.solution["colors"].values()))


def test_bounds_that_cross_are_an_error():
    bounds = Bounds(Clique(read_graph("gen:complete:3")))
    bounds.prove(1, "a mistake")
    with pytest.raises(CheckError, match="contradicts the bound that came from a mistake"):
        bounds.offer({"vertices": ["1", "2"]})

"""Cliques, independent sets and matchings by weight."""

from decimal import Decimal
from random import Random

import networkx as nx
import numpy as np
import pytest

import cnfkit
from cnfkit import CheckError, Clique, Graph, IndependentSet, InputError, Matching
from cnfkit.graphs.algorithms.exact_cliques import by_weight, russian_dolls
from cnfkit.problems.independent_set.search.kernel import Kernel
from cnfkit.problems.matching.search.weighted_blossom import dual_bound, heaviest_matching
from tests.problems import variants
from tests.problems.support import decoded_solutions
from tests.support import sweep

pytestmark = pytest.mark.usefixtures("warm_solvers")
KINDS = [Clique, IndependentSet, Matching]


def on_vertices(order, edges, weights):
    return Graph.from_edges(edges, range(order)).with_weights(dict(enumerate(weights)))


def on_edges(order, edges, weights):
    return Graph.from_edges([(*e, w) for e, w in zip(edges, weights, strict=True)], range(order))


def instance(kind, random, lone=0):
    """A graph, and the value of each solution. `lone` adds vertices that are never worth taking."""
    order = random.randint(1, 7)
    edges = variants.random_edges(random, order)
    if kind is Matching:
        weights = variants.random_weights(random, len(edges))
        return on_edges(order, edges, weights), variants.matchings(edges, weights)
    weights = variants.random_weights(random, order)
    graph = on_vertices(order + lone, edges, weights + [-sum(map(abs, weights)) - 1] * lone)
    return graph, variants.vertex_sets(edges, weights, joined=kind is Clique)


def key(solution):
    if "edges" in solution:
        return tuple((int(u), int(v)) for u, v in solution["edges"])
    return tuple(map(int, solution["vertices"]))


@pytest.mark.parametrize("seed", sweep(range(40), quick=range(2)))
@pytest.mark.parametrize("kind", KINDS)
def test_the_models_are_the_solutions(kind, seed):
    random = Random(seed)
    for lone in [0] * 4 + [2001] * (kind is Clique):
        graph, values = instance(kind, random, lone)
        k = max(random.choice(list(values.values())) + random.choice([0, 0, Decimal("0.01")]), 0)
        for encoding in ["classes"] if lone else kind.encodings or [None]:
            encoded = cnfkit.encode(kind(graph, k, weighted=True), encoding=encoding)
            found = sorted(map(key, decoded_solutions(encoded)))
            assert found == sorted(some for some in values if values[some] >= k)


@pytest.mark.parametrize("seed", sweep(range(60), quick=range(2)))
@pytest.mark.parametrize("kind", KINDS)
def test_every_way_finds_the_optimum(tmp_path, kind, seed):
    graph, values = instance(kind, Random(seed))
    problem, best = kind(graph, weighted=True), max(values.values())
    cnfkit.write(cnfkit.encode(problem, weighted=True), tmp_path / "f")
    results = [cnfkit.solve(problem, strategy=s, jobs=1) for s in ("auto", "binary", "maxsat")]
    for result in [*results, cnfkit.solve(cnfkit.read_cnf(tmp_path / "f"), jobs=1)]:
        assert (result.status, values[key(result.solution)]) == ("OPTIMAL", best)
        assert result.objective == result.lower_bound == result.upper_bound == float(best)
    assert cnfkit.count(problem, jobs=1).count == list(values.values()).count(best)


def heaviest_clique(graph, weights):
    nx.set_node_attributes(graph, dict(enumerate(weights)), "weight")
    return nx.max_weight_clique(graph)[1]


@pytest.mark.parametrize("seed", sweep(range(40), quick=range(3)))
def test_each_exact_search_agrees_with_networkx(seed):
    random = Random(seed)
    order = random.choice([30, 70, 140])
    other = nx.gnp_random_graph(order, random.choice([0.1, 20 / order]), seed)
    graph = Graph.from_edges(other)
    weights = np.array(random.choices(range(1, random.choice([3, 200, 2**40])), k=order))
    expected = heaviest_clique(other, weights.tolist())
    for search in russian_dolls, by_weight:
        cliques = [[]]
        best = lambda cliques=cliques: int(weights[cliques[-1]].sum())  # noqa: E731
        list(search(graph, weights, best, cliques.append).steps())
        assert weights[cliques[-1]].sum() == expected
        Clique(graph).check(Clique(graph).solution_of(cliques[-1]))


@pytest.mark.parametrize("seed", sweep(range(60), quick=range(2)))
def test_the_kernel_keeps_the_optimum(seed):
    random = Random(seed)
    for _ in range(15):
        order = random.randint(4, 22)
        other = nx.gnp_random_graph(order, random.uniform(1, 5) / order, random)
        weights = random.choices(random.choice([[1], [1, 2], [2, 3, 4], range(1, 50)]), k=order)
        graph = on_vertices(order, other.edges, weights)
        kernel = Kernel(graph, np.array(weights))
        kernel.reduce()
        left = nx.from_numpy_array(kernel.graph.complement().matrix())
        nx.set_node_attributes(left, dict(enumerate(kernel.weights.tolist())), "weight")
        chosen, weight = nx.max_weight_clique(left)
        assert 2 * weight <= kernel.weights.sum()
        problem = IndependentSet(graph, weighted=True)
        solution = problem.solution_of(kernel.lift(np.isin(range(len(left)), chosen)))
        problem.check(solution)
        expected = heaviest_clique(nx.complement(other), weights)
        assert problem.objective(solution) == weight + kernel.offset == expected


@pytest.mark.parametrize("seed", sweep(range(30), quick=range(2)))
def test_an_independent_set_of_several_hard_components(seed):
    random = Random(seed)
    parts = [nx.random_regular_graph(random.choice([4, 6]), 24, random) for _ in range(3)]
    weights = [random.choices([[5], [5, 6, 7]][seed % 2], k=24) for _ in parts]
    expected = sum(map(heaviest_clique, map(nx.complement, parts), weights))
    edges = [(u + 24 * i, v + 24 * i) for i, part in enumerate(parts) for u, v in part.edges]
    graph = on_vertices(72, edges, [weight for row in weights for weight in row])
    result = cnfkit.solve(IndependentSet(graph, weighted=True), jobs=1 + seed // 2 % 2)
    assert (result.status, result.objective) == ("OPTIMAL", expected)


def test_a_large_sparse_graph_needs_no_complement(monkeypatch):
    monkeypatch.delattr(Graph, "matrix")
    result = cnfkit.solve(IndependentSet(cnfkit.read_graph("gen:grid:71:71")))
    assert (result.status, len(result.solution["cover"])) == ("OPTIMAL", 71 * 71 // 2)


def test_a_heavy_edge_beats_a_larger_clique_in_a_large_graph():
    edges = [(0, 1), (1, 2), (0, 2), (3, 4), *((v, v + 1) for v in range(5, 2100))]
    problem = Clique(on_vertices(2101, edges, [2, 2, 2, 3, 4] + [1] * 2096), weighted=True)
    assert cnfkit.solve(problem).solution == {"vertices": ["3", "4"]}
    assert cnfkit.count(problem.at(6)).count == 2


@pytest.mark.parametrize("seed", sweep(range(100), quick=range(2)))
def test_the_blossom_algorithm_meets_its_own_bound_and_networkx(seed):
    random = Random(seed)
    for _ in range(15):
        order = random.randint(5, 40)
        graph = Graph(order, variants.random_edges(random, order, random.uniform(2, 9) / order))
        choices = random.choice([range(1, 4), range(20, 30), range(-5, 100)])
        weights = np.array(random.choices(choices, k=len(graph.edges)), dtype=np.int64)
        edges, duals, odd_sets = heaviest_matching(graph, weights)
        other = nx.Graph()
        other.add_weighted_edges_from(np.column_stack([graph.edges, weights]).tolist())
        assert nx.is_matching(other, edges)
        own, theirs = (
            sum(other.edges[e]["weight"] for e in m) for m in (edges, nx.max_weight_matching(other))
        )
        assert own == theirs == dual_bound(graph, weights, duals, odd_sets)
        assert dual_bound(graph, weights, [dual // 2 for dual in duals], []) >= own


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_instance_with_k_is_decided_by_the_search_for_the_optimum(kind):
    random = Random(1)
    edges = variants.random_edges(random, 60, 0.1)
    weights = [random.randint(1, 99) / 10 for _ in (edges if kind is Matching else range(60))]
    graph = (on_edges if kind is Matching else on_vertices)(60, edges, weights)
    best = cnfkit.solve(kind(graph, weighted=True), jobs=1).objective
    reached, missed = (cnfkit.solve(kind(graph, k, True), jobs=1) for k in (best, best + 0.05))
    assert (reached.status, reached.objective, missed.status) == ("SAT", best, "UNSAT")


def test_decimals_add_up_exactly():
    graph = on_vertices(2, [(0, 1)], [0.1, 0.2])
    assert cnfkit.solve(Clique(graph, weighted=True)).objective == 0.3
    assert cnfkit.solve(Clique(graph, 0.3, weighted=True)).objective == 0.3
    assert cnfkit.solve(Clique(graph, 0.301, weighted=True)).status == "UNSAT"
    with pytest.raises(InputError, match="whole number"):
        Clique(graph, 1.5)


def test_rounded_weights_come_back_from_a_header(tmp_path):
    problem = Clique(on_vertices(2, [(0, 1)], [0.1 + 0.2, 0.5]), weighted=True)
    with pytest.warns(cnfkit.CnfkitWarning, match="rounded"):
        cnfkit.write(cnfkit.encode(problem, weighted=True), tmp_path / "f")
    assert cnfkit.solve(cnfkit.read_cnf(tmp_path / "f")).objective == 0.8


@pytest.mark.parametrize(
    ("vertices", "cover", "message"),
    [
        ("01", "2", "are joined"),
        ("02", "", "not the rest"),
        ("00", "12", "twice"),
        ("0", "12", "weigh less"),
    ],
)
def test_the_check_of_an_independent_set(vertices, cover, message):
    problem = IndependentSet(on_vertices(3, [(0, 1)], [1, 2, 3]), 2, weighted=True)
    with pytest.raises(CheckError, match=message):
        problem.check({"vertices": list(vertices), "cover": list(cover)})

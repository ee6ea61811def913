"""The compiled searches for cliques and colourings, against networkx and plain recounts."""

from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice, product
from random import Random

import networkx as nx
import numpy as np
import pytest

from cnfkit import Coloring, Graph, solve
from cnfkit.graphs.algorithms import partialcol
from cnfkit.graphs.algorithms.bit_matrix import BitMatrices
from cnfkit.graphs.algorithms.clique_search import BitsetSearch
from cnfkit.graphs.algorithms.exact_cliques import BranchAndBound, clique_number
from cnfkit.graphs.algorithms.greedy_coloring import color_count, dsatur
from cnfkit.graphs.algorithms.memetic import MemeticSearch
from cnfkit.graphs.algorithms.tabucol import TabuCol
from cnfkit.problems.clique.search.partition import partition_bound
from cnfkit.problems.coloring.search.fractional import fractional_bound
from cnfkit.problems.coloring.search.hard_subgraphs import HardSubgraphs
from tests import oracles

# The orders lie on both sides of the words' ends.
SHAPES = [(1, 0), (5, 1), (12, 0.5), (25, 0.8), (34, 0.9), (63, 0.6), (65, 0.6), (130, 0.3)]


def pair(order, density, seed):
    network = nx.gnp_random_graph(order, density, seed)
    return network, Graph(order, list(network.edges))


def omega(network):
    return nx.max_weight_clique(network, None)[1]


def is_clique(network, vertices):
    return all(network.has_edge(u, v) for u, v in combinations(vertices, 2))


def finish(steps, most=100_000):
    for _ in range(most):
        try:
            next(steps)
        except StopIteration as end:
            return end.value
    pytest.fail("it does not end")


def search_of(graph, beat):
    vertices = np.arange(graph.order, dtype=np.int32)
    return BitsetSearch(BitMatrices(graph).matrix(vertices), graph.order, beat)


@pytest.mark.thinned(3)
@pytest.mark.parametrize(("order", "density"), SHAPES)
def test_the_bounds_cut_off_no_clique(order, density):
    for seed in range(15):
        network, graph = pair(order, density, seed)
        size = omega(network)
        clique = search_of(graph, size - 1).run(size - 1, 10**12)
        assert len(set(clique)) == size
        assert is_clique(network, clique)
        search = search_of(graph, size)
        while not search.finished:
            assert search.run(size, 500) is None
        assert finish(clique_number(graph))[0] == size


def test_the_estimate_is_near_the_work():
    network, graph = pair(90, 0.7, 1)
    size, random = omega(network), np.ones(1, dtype=np.int64)
    search, sampled = search_of(graph, size), search_of(graph, size)
    search.run(size, 10**12)
    estimate = np.mean([sampled.sample(size, random) for _ in range(2000)])
    assert 0.7 < estimate / search.work < 1.4


@pytest.mark.parametrize("seed", range(4))
def test_threads_share_one_search_through_a_change_of_order(seed, monkeypatch):
    network, graph = pair(100, 0.6, seed)
    cliques, ends = [[0]], []

    def best():
        return max(map(len, cliques))

    search = BranchAndBound(graph, best, cliques.append, lambda: ends.append(best()))
    threads = [search.steps() for _ in range(3)]
    monkeypatch.setattr("cnfkit.graphs.algorithms.exact_cliques._WORK_PER_STEP", 1000)
    for steps in threads:
        list(islice(steps, 5))
    estimates = iter([1, 100])
    monkeypatch.setattr(
        "cnfkit.graphs.algorithms.exact_cliques._Roots.work_left", lambda *_: next(estimates)
    )
    search.consider(dsatur(graph))
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(list, threads))
    assert set(ends) == {omega(network)}
    assert all(is_clique(network, clique) for clique in cliques)


@pytest.mark.parametrize(("order", "density"), SHAPES)
def test_smallest_last(order, density):
    network, graph = pair(order, density, 0)
    found = BitMatrices(graph).smallest_last(np.arange(0, order, 2, dtype=np.int32)).tolist()
    assert sorted(found) == list(range(0, order, 2))
    for end, vertex in enumerate(found, 1):
        degrees = dict(network.subgraph(found[:end]).degree)
        assert degrees[vertex] == min(degrees.values())


@pytest.mark.parametrize(("order", "density"), SHAPES)
@pytest.mark.parametrize("k", [1, 2, 3, 8, 9])
def test_tabucol_counts_its_conflicts_rightly(order, density, k):
    network, graph = pair(order, density, k)
    search = TabuCol(graph, k, seed=k)
    for start in np.zeros(order, dtype=np.intp), np.arange(order) % k:
        search.start(start)
        for moves in 0, 1, 30, 400:
            before = search.fewest
            search.run(moves, 10**12)
            recount = sum(search.best[u] == search.best[v] for u, v in network.edges)
            assert recount == search.fewest <= before
            assert set(search.best) <= set(range(k))


def test_the_memetic_search_finds_a_planted_colouring():
    edges = [(u, v) for u, v in nx.gnp_random_graph(150, 0.3, 1).edges if u % 8 != v % 8]
    graph = Graph(150, edges)
    colors, search = dsatur(graph), MemeticSearch(graph, seed=0)
    assert color_count(colors) > 10
    while color_count(colors) > 8:
        colors = finish(search.with_one_fewer(colors))
        assert all(colors[u] != colors[v] for u, v in edges)


def test_the_partition_bound_beats_any_colouring_on_a_join():
    join = nx.complement(nx.disjoint_union_all([nx.complement(nx.petersen_graph())] * 4))
    assert finish(partition_bound(Graph(40, list(join.edges)), 0))[0] == 4 * 2


def test_the_partition_bound_holds():
    pairs = [pair(24, 0.9, seed) for seed in range(30)]
    bounds = [(finish(partition_bound(graph, 0)), network) for network, graph in pairs]
    assert sum(bound is not None for bound, _ in bounds) > 10
    assert all(bound[0] >= omega(network) for bound, network in bounds if bound)


@pytest.mark.parametrize("seed", range(12))
def test_partialcol_reaches_the_chromatic_number_and_no_less(seed):
    network, graph = pair(8, 0.5, seed)

    def is_proper(colors):
        return all(colors[u] != colors[v] for u, v in network.edges)

    least = next(k for k in range(1, 9) if any(map(is_proper, product(range(k), repeat=8))))
    colors = np.arange(8)
    while color_count(colors) > least:
        colors = finish(partialcol.with_one_fewer(graph, colors, Random(seed)))
        assert is_proper(colors)
    assert partialcol.hardness(graph, colors, least, 0.001) is None
    assert partialcol.hardness(graph, colors, least - 1, 0.001).max() > 1


def test_hard_subgraphs_find_what_needs_the_colours():
    hidden = nx.mycielski_graph(5)
    network = nx.gnp_random_graph(400, 0.01, 1)
    network.add_edges_from((17 * u, 17 * v) for u, v in hidden.edges)
    graph = Graph(400, list(network.edges))
    matrices = HardSubgraphs(graph, lambda: dsatur(graph))
    first = matrices.next_for(4)
    assert len(first) < 60
    assert solve(Coloring(graph.induced(first), 4)).status == "UNSAT"
    orders = []
    while (part := matrices.next_for(4)) is not None:
        orders.append(len(part))
    assert orders == sorted(set(orders))
    assert matrices.next_for(5) is None


class RecordedBounds:
    dual, certifying = 0, False

    def prove(self, bound, by, witness):
        self.dual = max(self.dual, bound)


def fractional_bound_of(network):
    graph, bounds = Graph(len(network), list(network.edges)), RecordedBounds()
    finish(fractional_bound(graph, dsatur(graph), bounds, np.arange(graph.order)))
    return bounds.dual


@pytest.mark.parametrize("seed", range(25))
def test_the_fractional_bound_lies_between_clique_and_colours(seed):
    network, _ = pair(12, 0.3 + seed / 50, seed)
    colors = oracles.chromatic_number(12, list(network.edges))
    assert omega(network) <= fractional_bound_of(network) <= colors


def test_the_fractional_bound_at_known_values():
    assert fractional_bound_of(nx.cycle_graph(7)) == 3  # 7/3
    assert fractional_bound_of(nx.mycielski_graph(5)) == 4  # 941/290
    five_cycles = nx.disjoint_union_all([nx.cycle_graph(5)] * 4)
    assert fractional_bound_of(nx.complement(five_cycles)) == 10  # The largest clique has 8.

"""The heuristics and theorems that bound an optimum, against brute force and networkx."""

from itertools import combinations, islice
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnfkit import Graph, read_graph
from cnfkit.graphs.algorithms import quick_cliques
from cnfkit.graphs.algorithms.blossom import matching_bound, maximum_matching
from cnfkit.graphs.algorithms.clique_tabu import tabu_search
from cnfkit.graphs.algorithms.degeneracy import others
from cnfkit.graphs.algorithms.greedy_coloring import color_count, dsatur, first_fit
from cnfkit.graphs.algorithms.recoloring import with_one_fewer
from cnfkit.problems.clique.reductions import clique_core
from cnfkit.problems.coloring.search.mycielski import find_constructions
from cnfkit.problems.coloring.search.reductions import easy_to_color
from cnfkit.problems.edge_coloring.search.kempe_chains import EdgeColors, overfull_part
from tests import oracles

RANDOM = [
    nx.gnp_random_graph(n, degree / n, seed)
    for n in (9, 14, 40, 120)
    for degree in (1.5, 3, 7)
    for seed in range(12)
]


def ours(graph):
    return Graph(len(graph), list(nx.convert_node_labels_to_integers(graph).edges))


def proper(edges, colors):
    return all(colors[u] != colors[v] for u, v in edges) and min(colors, default=0) >= 0


def shuffled(graph, seed):
    return Graph(graph.order, np.random.default_rng(seed).permutation(graph.order)[graph.edges])


def cone(graph, layers):
    """The generalised Mycielskian, by its definition."""
    n, edges = graph.order, graph.edges.tolist()
    arcs = edges + [edge[::-1] for edge in edges]
    edges += [(u + i * n, v + (i + 1) * n) for i in range(layers) for u, v in arcs]
    apex = (layers + 1) * n
    return Graph(apex + 1, edges + [(layers * n + v, apex) for v in range(n)])


def test_components_and_edge_lookup():
    for graph in RANDOM:
        least = {v: min(part) for part in nx.connected_components(graph) for v in part}
        assert ours(graph).components().tolist() == [least[v] for v in graph]
        u, v = np.indices((len(graph), len(graph)))
        assert (ours(graph).joins(u, v) == nx.to_numpy_array(graph, dtype=bool)).all()


def test_dsatur_is_proper_and_exact_on_bipartite_graphs():
    assert all(proper(graph.edges, dsatur(ours(graph))) for graph in RANDOM)
    for seed in range(10):
        assert color_count(dsatur(ours(nx.bipartite.random_graph(20, 20, 0.2, seed)))) == 2


def test_recolouring_reaches_the_optimum_of_the_queens():
    graph, random = read_graph("gen:queen:7"), Random(0)
    colors = dsatur(graph)
    while color_count(colors) > 7:
        with pytest.raises(StopIteration) as success:  # noqa: PT012
            attempt = with_one_fewer(graph, colors, random)
            for _ in range(1000):
                next(attempt)
        assert color_count(success.value.value) < color_count(colors)
        colors = success.value.value
        assert proper(graph.edges, colors)


@given(oracles.small_graphs(8), st.integers(1, 4))
def test_any_colouring_of_the_core_extends(drawn, k):
    graph = Graph(*drawn)
    removed = easy_to_color(graph, k)
    kept = others(graph, removed)
    for row in oracles.colourings(len(kept), graph.induced(kept).edges.tolist(), k)[:20]:
        colors = np.full(graph.order, -1)
        colors[kept] = np.array(row, dtype=int) - 1
        colors = first_fit(graph, reversed(removed), colors)
        assert proper(drawn[1], colors)
        assert color_count(colors) <= k


@given(oracles.small_graphs(9), st.integers(0, 5))
def test_the_clique_core_keeps_every_large_clique(drawn, size):
    kept, core = clique_core(Graph(*drawn), size)
    inside = [tuple(kept[list(c)]) for c in oracles.cliques(core.order, core.edges.tolist())]
    expected = [c for c in oracles.cliques(*drawn) if len(c) >= size]
    assert [c for c in inside if len(c) >= size] == expected


@pytest.mark.parametrize("together", [3, 2048])
def test_a_clique_search_that_ends_has_found_the_largest(together, monkeypatch):
    monkeypatch.setattr(quick_cliques, "_SEARCHED_TOGETHER", together)
    for graph in RANDOM:
        search = quick_cliques.CliqueSearch(ours(graph), 0)
        for clique in filter(None, search):
            search.lower_bound = len(clique)
        assert search.lower_bound == max(map(len, nx.find_cliques(graph)))


def test_the_walk_finds_a_planted_clique():
    graph = nx.gnp_random_graph(150, 0.5, 1)
    graph.add_edges_from(combinations(range(0, 150, 10), 2))
    found = []
    list(islice(tabu_search(ours(graph), 0, found.append), 40))
    assert all(graph.has_edge(u, v) for clique in found for u, v in combinations(clique, 2))
    assert len(found[-1]) >= 15


def mycielski_bounds(graph):
    found = []
    list(find_constructions(graph, found.append))
    return [construction.bound for construction in found]


@given(oracles.small_graphs(4), st.integers(1, 3), st.randoms(use_true_random=False))
def test_the_mycielski_bound_is_never_too_high(drawn, layers, random):
    whole = cone(Graph(*drawn), layers)
    edges = [edge for edge in whole.edges.tolist() if random.random() < 0.93]
    edges += [random.sample(range(whole.order), 2) for _ in range(2) if whole.order > 1]
    bounds = mycielski_bounds(Graph(whole.order, edges))
    assert max(bounds, default=0) <= oracles.chromatic_number(whole.order, edges)


def test_the_mycielski_bound_on_random_graphs():
    for graph in RANDOM[:72]:
        bounds = mycielski_bounds(ours(graph))
        assert max(bounds, default=0) <= oracles.chromatic_number(len(graph), list(graph.edges))


@pytest.mark.parametrize("layers", [(1, 1, 1, 1), (3, 1, 2), (2, 4)])
def test_the_mycielski_bound_sees_through_any_numbering(layers):
    graph = read_graph("gen:complete:3")
    for count in layers:
        graph = cone(graph, count)
    assert max(mycielski_bounds(shuffled(graph, 1))) == 3 + len(layers)


def test_the_matching_is_maximum_and_its_barrier_proves_it():
    cubic = [nx.random_regular_graph(3, 60, seed) for seed in range(30)]
    for graph in RANDOM + cubic + [nx.gnm_random_graph(201, 300, seed) for seed in range(30)]:
        graph = nx.convert_node_labels_to_integers(graph)
        edges, barrier = maximum_matching(ours(graph))
        assert nx.is_matching(graph, set(edges))
        size = len(nx.max_weight_matching(graph, maxcardinality=True))
        assert len(edges) == matching_bound(ours(graph), barrier) == size


def edge_colours_are_proper(graph, colors):
    ends = {(v, c) for edge, c in zip(graph.edges.tolist(), colors, strict=True) for v in edge}
    return len(ends) == 2 * len(colors)


def test_one_colour_more_than_the_degree_is_always_enough():
    regular = [nx.random_regular_graph(d, 30, seed) for d in (3, 6, 15) for seed in range(20)]
    for graph in map(ours, RANDOM + regular + [nx.complete_graph(n) for n in range(2, 24)]):
        colors = EdgeColors(graph)
        colors.fill()
        assert edge_colours_are_proper(graph, colors.as_list())
        assert max(colors.as_list(), default=0) <= graph.max_degree


@pytest.mark.parametrize(
    "graph",
    [nx.complete_graph(20), nx.complete_bipartite_graph(9, 11), nx.random_regular_graph(3, 200, 1)],
)
def test_the_walk_saves_that_colour(graph):
    graph = ours(graph)
    colors = EdgeColors(graph)
    colors.fill()
    assert len(list(islice(colors.drop_color(graph.max_degree, Random(0)), 1000))) < 1000
    assert edge_colours_are_proper(graph, colors.as_list())
    assert max(colors.as_list()) < graph.max_degree


@given(oracles.small_graphs(6))
def test_an_overfull_part_does_need_that_colour(drawn):
    graph = Graph(*drawn)
    needed = oracles.chromatic_number(*oracles.line_graph(drawn[1]))
    assert needed > graph.max_degree or not overfull_part(graph)


def test_an_overfull_part_behind_a_bridge():
    half = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)]
    assert overfull_part(Graph(10, [*half, *((u + 5, v + 5) for u, v in half), (0, 5)]))
    assert not overfull_part(read_graph("gen:petersen"))

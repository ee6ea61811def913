from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from cnfkit import Graph, read_graph
from cnfkit.graphs.algorithms import quick_cliques
from cnfkit.graphs.algorithms.degeneracy import degeneracy_order
from tests import oracles
from tests.graphs.test_families import as_networkx


def is_clique(graph, vertices):
    twin = as_networkx(graph)
    return all(twin.has_edge(u, v) for u, v in combinations(vertices, 2))


@given(oracles.small_graphs(12))
def test_core_numbers_bound_the_earlier_neighbours(drawn):
    graph = Graph(*drawn)
    order, core = (array.tolist() for array in degeneracy_order(graph))
    twin = as_networkx(graph)
    assert dict(enumerate(core)) == nx.core_number(twin)
    for position, vertex in enumerate(order):
        assert len(set(twin[vertex]).intersection(order[:position])) <= core[vertex]


@pytest.mark.parametrize("together", [1, 3, 2048])
@given(oracles.small_graphs(12))
def test_with_work_to_spare_the_clique_is_a_largest(monkeypatch, together, drawn):
    monkeypatch.setattr(quick_cliques, "_SEARCHED_TOGETHER", together)
    graph = Graph(*drawn)
    found = quick_cliques.large_clique(graph, enough=99)
    assert is_clique(graph, found)
    assert len(found) == max(map(len, nx.find_cliques(as_networkx(graph))), default=0)


def test_little_work_still_gives_a_clique_and_the_same_one():
    graph = read_graph("gen:gnp:200:0.8:1")
    found = quick_cliques.large_clique(graph, enough=200, work=1)
    assert len(found) > 10
    assert is_clique(graph, found)
    assert found == quick_cliques.large_clique(graph, enough=200, work=1)

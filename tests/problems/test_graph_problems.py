"""Edge colouring, clique and matching, by counting against brute force."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from cnfkit import CheckError, Clique, Coloring, EdgeColoring, Graph, Matching, read_graph
from cnfkit.core.encoded import encode_problem
from cnfkit.core.options import EncodeOptions
from cnfkit.problems.clique import encode as clique_models
from cnfkit.problems.coloring import encode as coloring_models
from tests import oracles
from tests.encodings.test_meaning import AMO_NAMES, every_choice
from tests.problems.support import decoded_solutions


def every_solution(problem, **choice):
    encoded = encode_problem(problem, EncodeOptions(counting=True, **choice), quiet=True)
    assert encoded.layout.countable
    return decoded_solutions(encoded)


def numbered(names):
    return tuple(int(name) - 1 for name in names)


def cliques_found(drawn, k, **choice):
    found = every_solution(Clique(Graph(*drawn), k), **choice)
    return sorted(numbered(solution["vertices"]) for solution in found)


@pytest.mark.thinned(3)
@every_choice
@pytest.mark.parametrize("encoding", Clique.encodings)
@settings(max_examples=15)
@given(oracles.small_graphs(7), st.integers(0, 5))
def test_one_model_for_each_clique(choice, encoding, drawn, k):
    expected = sorted(c for c in oracles.cliques(*drawn) if len(c) >= k)
    assert cliques_found(drawn, k, encoding=encoding, **choice) == expected


@given(oracles.small_graphs(8), st.integers(0, 5))
def test_cliques_as_in_a_large_sparse_graph(monkeypatch, drawn, k):
    monkeypatch.setattr(clique_models, "_SPARSE", 2)
    monkeypatch.setattr(clique_models, "REDUCED_ABOVE", 0)
    assert cliques_found(drawn, k) == sorted(c for c in oracles.cliques(*drawn) if len(c) >= k)


def test_a_sparse_graph_never_has_its_complement_built():
    graph = read_graph("gen:grid:200:200")
    assert cnfkit.encode(Clique(graph, 2), symmetry=False).formula.clause_count < 20 * graph.order
    with pytest.raises(cnfkit.LimitError):
        cnfkit.encode(Clique(graph, 2), encoding="vertex")


@given(oracles.small_graphs(7), st.integers(0, 4))
def test_colourings_as_in_a_large_graph(monkeypatch, drawn, k):
    monkeypatch.setattr(coloring_models, "REDUCED_ABOVE", 0)
    found = decoded_solutions(cnfkit.encode(Coloring(Graph(*drawn), k)), 5)
    assert bool(found) == (oracles.chromatic_number(*drawn) <= k)


@pytest.mark.thinned(3)
@every_choice
@settings(max_examples=15)
@given(oracles.small_graphs(5), st.integers(0, 3))
def test_one_model_for_each_matching(choice, drawn, k):
    found = every_solution(Matching(Graph(*drawn), k), **choice)
    expected = sorted(m for m in oracles.matchings(drawn[1]) if len(m) >= k)
    assert sorted(tuple(map(numbered, solution["edges"])) for solution in found) == expected


@pytest.mark.thinned(3)
@pytest.mark.parametrize("amo", AMO_NAMES)
@settings(max_examples=20)
@given(oracles.small_graphs(4), st.integers(0, 4))
def test_one_model_for_each_edge_colouring(amo, drawn, k):
    found = every_solution(EdgeColoring(Graph(*drawn), k), amo=amo)
    rows = sorted(tuple(color for *_, color in solution["edges"]) for solution in found)
    assert rows == oracles.colourings(*oracles.line_graph(drawn[1]), k)


@pytest.mark.parametrize("symmetry", [True, False])
@given(oracles.small_graphs(6), st.integers(0, 6))
def test_edge_colouring_has_the_right_verdict(symmetry, drawn, k):
    encoded = cnfkit.encode(EdgeColoring(Graph(*drawn), k), symmetry=symmetry)
    needed = oracles.chromatic_number(*oracles.line_graph(drawn[1]))
    assert bool(decoded_solutions(encoded, 2)) == (needed <= k)


PATH = Graph.from_edges(["ab", "bc", "cd"])


@pytest.mark.parametrize(
    ("problem", "solution", "message"),
    [
        (Clique(PATH, 2), {"vertices": ["a", "c"]}, "'a' and 'c' are not joined"),
        (Clique(PATH, 2), {"vertices": ["a", "a"]}, "twice"),
        (Clique(PATH, 2), {"vertices": ["a"]}, "fewer than 2"),
        (Clique(PATH), {"vertices": ["z"]}, "not one of the graph's"),
        (Matching(PATH), {"edges": [["a", "b"], ["c", "b"]]}, "share a vertex"),
        (Matching(PATH), {"edges": [["a", "d"]]}, "not one of the graph's"),
        (Matching(PATH, 2), {"edges": [["b", "c"]]}, "fewer than 2"),
        (EdgeColoring(PATH), {"edges": [[*"ab", 1], [*"bc", 1], [*"cd", 2]]}, "at 'b' both"),
        (EdgeColoring(PATH), {"edges": [[*"ab", 1], [*"ba", 2], [*"cd", 1]]}, "each edge"),
        (EdgeColoring(PATH, 2), {"edges": [[*"ab", 1], [*"bc", 2], [*"cd", 3]]}, "out of range"),
    ],
)
def test_the_checks_reject_what_is_wrong(problem, solution, message):
    with pytest.raises(CheckError, match=message):
        problem.check(solution)

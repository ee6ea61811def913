import networkx as nx
import numpy as np
import pytest

import cnfkit
from cnfkit import CnfkitWarning, Graph, InputError
from tests.graphs.outcomes import shape, sketch

PATH = nx.path_graph(["T1", "T2", "T3"])
MATRIX = [[0, 1, 0], [1, 0, 1], [0, 1, 0]]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"T1": ["T2"], "T2": {"T3"}, "T4": []}, "T1~T2 T2~T3 T4"),
        ({"T1": {"T2": 5}, "T2": [("T3", 1.5)]}, "T1~T2 T2~T3"),
        ({("T1", "T2"): 5, ("T2", "T3"): 1}, "T1~T2 T2~T3"),
        ({(0, 0): [(0, 1)]}, "(0,_0)~(0,_1)"),
        (PATH, "T1~T2 T2~T3"),
        (PATH.edges, "T1~T2 T2~T3"),
        (PATH.adj, "T1~T2 T2~T3"),
        (nx.MultiDiGraph(PATH).edges, "T1~T2 T2~T3"),
        (nx.empty_graph(2), "0 1"),
        (["ab", "bc"], "a~b b~c"),
        (iter([(1, 2, 0.5), (2, 3, 0.5), (3, 1, 2)]), "1~2 2~3 1~3"),
        (np.array([[5, 6], [6, 7]]), "5~6 6~7"),
        (np.array([[0, 1, 9], [1, 2, 9], [0, 2, 9]]), "0~1 1~2 0~2"),
        (np.array(MATRIX), "0~1 1~2"),
        (np.array(MATRIX, dtype=bool), "0~1 1~2"),
        (MATRIX, "0~1 1~2"),
        (np.zeros((4, 4)), "0 1 2 3"),
    ],
)
def test_each_form_gives_its_graph(given, expected):
    assert shape(Graph.from_edges(given)) == sketch(expected)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"T1": "T2"}, "neighbours of 'T1' must be a list"),
        (["Oak", "Elm"], "found 'Oak'"),
        ([(1,)], "expected a pair"),
        ([1, 2], "expected a pair"),
        ([{1, 2, 3}], "expected a pair"),
        ([([1], [2])], "unhashable"),
        ("graph.col", "read_graph reads a file"),
        (object(), "not a object"),
        (np.arange(20).reshape(2, 10), r"shape \(2, 10\)"),
        (np.arange(16).reshape(4, 4), "a matrix or edges"),
    ],
)
def test_anything_else_is_refused_by_name(given, message):
    with pytest.raises(InputError, match=message):
        Graph.from_edges(given)


def test_given_vertices_come_first_and_loops_go():
    with pytest.warns(CnfkitWarning, match="self-loop"):
        graph = Graph.from_edges([("b", "a"), ("a", "b"), ("a", "a")], vertices=["z"])
    assert (graph.names, graph.edges.tolist()) == (["z", "b", "a"], [[1, 2]])


@pytest.mark.parametrize(
    "arguments", [(2, [(0, 2)]), (2, [(1, 1)]), (2, [0, 1]), (-1, []), (2, [], ["a", "a"])]
)
def test_an_impossible_graph_is_refused(arguments):
    with pytest.raises(InputError):
        Graph(*arguments)


@pytest.mark.parametrize(
    ("text", "problem", "unaffected", "message"),
    [
        ("a b\nb c\na b\n", cnfkit.EdgeColoring, cnfkit.Coloring, "from a to b is repeated"),
        ("a b 1\nb c 5\n", cnfkit.Matching, cnfkit.EdgeColoring, "weights are ignored"),
        ("student,exam\ns1,M\ns1,A\ns2,A\n", cnfkit.Coloring, cnfkit.Matching, "--format groups"),
    ],
)
def test_what_was_dropped_is_said_once_where_it_matters(file, text, problem, unaffected, message):
    graph = cnfkit.read_graph(file(text))
    assert cnfkit.solve(unaffected(graph)).status == "OPTIMAL"
    for k in None, 2:
        with pytest.warns(CnfkitWarning, match=message) as said:
            cnfkit.solve(problem(graph, k))
        assert len(said) == 1


def test_an_edge_in_both_directions_is_not_repeated(file):
    assert cnfkit.solve(cnfkit.EdgeColoring(cnfkit.read_graph(file("a b\nb a\n")))).objective == 1

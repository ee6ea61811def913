import random
from json import dumps

import networkx as nx
import pytest

from cnfkit import CnfkitWarning, InputError
from cnfkit.graphs.read.formats import json
from cnfkit.support.errors import LimitError
from tests.graphs.formats.sketches import has_edges, only_graph, sketches


def links(*pairs):
    return [{"source": u, "target": v} for u, v in pairs]


def records(values, key="id"):
    return [{key: value} for value in values]


def wrapped(items):
    return [{"data": item} for item in items]


def text_of(value):
    return value if isinstance(value, str) else dumps(value)


@pytest.mark.parametrize(
    "value",
    [
        {"nodes": records("abc"), "links": links("ab", "bc")},
        {"nodes": records("abc", "name"), "links": links("ab", "bc")},
        {"nodes": records("abc", "name"), "links": links((0, 1), (1, 2))},
        {"nodes": records("abc"), "links": links(records("ab"), records("bc"))},
        {
            "nodes": [{"id": 3 - n, "label": name} for n, name in enumerate("abc")],
            "edges": [{"from": 3, "to": 2}, {"from": 2, "to": 1}],
        },
        {"options": {}, "nodes": records("abc", "key"), "edges": links("ab", "bc")},
        {"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": links("ab", "bc")}},
        {"elements": {"nodes": wrapped(records("abc")), "edges": wrapped(links("ab", "bc"))}},
        wrapped([{"id": "box"}, {"id": "a", "parent": "box"}, *records("bc"), *links("ab", "bc")]),
        {"nodes": records("abc"), "adjacency": [records("b"), records("ac"), records("b")]},
        {"nodes": list("abc"), "matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]},
        {"nodes": list("abc"), "edges": {"b": ["a", "c"]}},
        {"nodes": list("abc"), "edges": dict(zip("xy", links("ab", "bc"), strict=True))},
        {"V": list("abc"), "E": [["a", "b"], ["b", "c"]]},
        {"a": ["b"], "b": ["a", "c"], "c": None},
        {"a": {"b": 0}, "b": {"c": {"weight": 2}}, "c": {}},
        {
            "a": {"a": 0, "b": 1, "c": 0},
            "b": {"a": 1, "b": 0, "c": 1},
            "c": dict.fromkeys("abc", 0),
        },
        {"a": [["b", 2]], "b": [{"to": "c"}], "c": []},
        {"a": {"neighbors": ["b"], "x": 1}, "b": {"neighbors": ["c"]}, "c": {"neighbors": []}},
        [{"id": "a"}, {"id": "b", "neighbors": ["a", "c"]}, {"id": "c"}],
        {"start": "a", "graph": {"a": ["b"], "b": ["c"], "c": []}},
        [["a", "b", 2], ["b", "c", {"weight": 1}]],
        links("ab", "bc"),
        '{"a": [], "b": ["a"], "b": ["c"], "c": []}',
        '{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}',
        "# a path\ngraph = {'a': {'b'},  # one\n 'b': set(['c']), 'c': set(),}",
        "nodes = ['a', 'b', 'c']\nedges = {('a', 'b'), ('b', '\\x63')}",
        "const g = {a: ['b'], /* */ b: ['c'], c: []}; // end",
    ],
)
def test_spellings_of_a_path(file, value):
    assert sketches(json, file(text_of(value))) == ["a b c: a-b b-c"]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ({"1": [2], "2": [1.0]}, "1 2: 1-2"),
        ({"n": 3, "edges": [[0, 1]]}, "0 1 2: 0-1"),
        ({"vertices": 3, "edges": [[1, 3]]}, "1 2 3: 1-3"),
        ({"n": 2, "edges": []}, "1 2:"),
        ({"nodes": records([1, 2, 3]), "links": links((1, 2))}, "1 2 3: 1-2"),
        ({"nodes": records([1, 2, 3]), "links": links((0, 1), (0, 2))}, "1 2 3: 1-2 1-3"),
        ({"nodes": records([2, 0, 1]), "edges": links((0, 1))}, "2 0 1: 0-1"),
        ({"nodes": records("aab", "name"), "links": links((0, 1))}, "0 1 2: 0-1"),
        ({"nodes": ["edges"], "edges": ["nodes"]}, "nodes edges: edges-nodes"),
        ([[0, 1], [1, 2], [2, 0]], "0 1 2: 0-1 0-2 1-2"),
        ([[1, 2], [0], [0], []], "0 1 2 3: 0-1 0-2"),
        ([[2, 3], [1], [1]], "1 2 3: 1-2 1-3"),
        ([[1, 3], [0, 2], [1, 3], [0, 2]], "0 1 2 3: 0-1 0-3 1-2 2-3"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "0 1 2: 0-1 0-2 1-2"),
        ([[0, 1, 5], [1, 2, 3], [2, 3, 1]], "0 1 2 3: 0-1 1-2 2-3"),
        ({"matrix": [[0, 1, 2], [1, 0, 3], [2, 3, 0]]}, "0 1 2: 0-1 0-2 1-2"),
        ({"edges": [[0, 1, 2], [1, 0, 3], [2, 3, 0]]}, "0 1 2 3: 0-1 2-3"),
        ({"neighbours": {"a": ["x"]}, "nodes": ["a", "x"]}, "a x: a-x"),
        ("{(0, 0): [(0, 1)], (0, 1): []}", "(0, 0) (0, 1): (0, 0)-(0, 1)"),
    ],
)
def test_numbers_and_other_traps(file, value, expected):
    assert sketches(json, file(text_of(value))) == [expected]


def test_several_graphs(file):
    first, second = {"n": 2, "edges": [[0, 1]]}, {"nodes": ["a"], "edges": []}
    for text in f"{dumps(first)}\n{dumps(second)}", dumps({"graphs": [first, second]}):
        assert sketches(json, file(text)) == ["0 1: 0-1", "a:"]
    named = [{"name": name, "edges": [[0, 1]]} for name in "gh"]
    assert sketches(json, file(dumps(named))) == ["0 1: 0-1"] * 2


def test_repeats_and_weights(file):
    origin = only_graph(json, file('[["a", "b", 1], ["a", "b", {"weight": 2}]]')).origin
    assert (origin.repeated, origin.weighted) == (1, True)


def node_link(graph):
    return {
        "multigraph": False,
        "nodes": records(graph),
        "links": links(*graph.edges),
    }


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    "write",
    [
        node_link,
        nx.adjacency_data,
        nx.cytoscape_data,
        nx.to_dict_of_lists,
        nx.to_dict_of_dicts,
        lambda graph: str({v: set(graph[v]) for v in graph}),
        lambda graph: str({"nodes": list(graph), "edges": list(graph.edges)}),
        lambda graph: [list(graph[v]) for v in sorted(graph)],
        lambda graph: nx.to_numpy_array(graph, sorted(graph), int).tolist(),
    ],
)
def test_random_graphs_come_back(file, write):
    rng = random.Random(1)
    for _ in range(60):
        order = rng.randint(2, 7)
        written = nx.empty_graph(rng.sample(range(order), order))
        written.add_edges_from(nx.gnp_random_graph(order, rng.random(), rng).edges)
        try:
            graph = only_graph(json, file(text_of(write(written))))
        except InputError:
            assert write(written)[0] == list(written[0])  # Only these may as well be edges.
            assert {degree for _, degree in written.degree} == {2}
            continue
        assert sorted(map(int, graph.names)) == sorted(written)
        assert has_edges(graph, written.edges)


@pytest.mark.parametrize(
    ("value", "note"),
    [
        ({"a": ["b"], "b": ["c"]}, "not declared, such as 'c'"),
        ({"nodes": records("ab"), "edges": links("ab", "bc")}, "not declared, such as 'c'"),
        ({"nodes": records("abca"), "edges": links("ab", "bc")}, "share an id"),
    ],
)
def test_doubts(file, value, note):
    with pytest.warns(CnfkitWarning, match=note):
        assert sketches(json, file(dumps(value))) == ["a b c: a-b b-c"]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([[0, 1, 2], [1, 0, 3], [2, 3, 0]], 'write {"edges": .* or {"matrix"'),
        ([[1, 4], [0, 2], [1, 3], [2, 4], [0, 3]], 'write {"edges": .* or {"neighbours"'),
        ({"nodes": records([2, 0, 1]), "links": links((0, 1))}, "ids or their positions"),
        ({"nodes": list("abc"), "edges": [[1, 2]]}, "from 0 or from 1"),
        ({"nodes": list("ab"), "edges": [["x", "y"]]}, "no node's id"),
        ({"nodes": list("ab"), "edges": {"a": ["e1"], "b": ["e1"]}}, "'e1' is not among"),
        ({"links": links("ab", ("b", None))}, "edge 2 is not"),
        ({"n": 2, "edges": [[0, 1], [1, 2]]}, "2 vertices"),
        ({"nodes": list("abc"), "hyperedges": [list("abc")]}, "hyperedges"),
        ([*links("ab"), {"source": "c"}], "item 2"),
        ({"Ada": ["x", "y"], "Bo": ["x"]}, "may be no graph"),
        ('{"a": ["b"],\n "b": [', "line 2: .*the end of the file"),
        ('{"a": ["b"], "b": []}\n{"x": 1}', "line 2: .*no graph"),
        ("[__import__('os')]", "expected a value"),
        ("[" * 5000, "nested more than"),
    ],
)
def test_faults(file, value, message):
    with pytest.raises(InputError, match=message):
        sketches(json, file(text_of(value)))


@pytest.mark.parametrize(
    "value",
    [
        {"type": "LineString", "coordinates": [[0, 1], [1, 2]]},
        {"name": "app", "files": ["name"], "links": {"home": "x"}, "dependencies": {"a": "1"}},
        {"problem": "max-matching", "input": {"edges": 1}, "solution": {"edges": [["a", "b"]]}},
        {"residents": {"Ada": ["A", "B"]}, "hospitals": {"A": ["Ada"]}, "capacities": {"A": 2}},
        {"0": [0, 1, 1], "1": [1, 0, 0], "2": [1, 0, 0]},
        {"0": [[0, 1], [0, 2]], "1": [], "2": []},
        {"0": [[7, 1], [9, 2]], "1": [[2, 0]], "2": []},
        {"nodes": records("ab")},
        [[0, 1, 2], [2, 3], [4, 5, 6]],
        [[0.5, 1.5], [2.5, 1.0]],
        [[[0, 1], [1, 2]], [[0, 2], [2, 3]]],
        [{"name": "Ada", "age": 36}],
        '{"edges": [{"source": 1, "target": 2, "target": 3}]}',
        [1, 2],
        {},
        [],
    ],
)
def test_other_json_is_no_graph(file, value):
    with pytest.raises(InputError, match="no graph"):
        sketches(json, file(text_of(value)))


def test_too_many_vertices(file):
    with pytest.raises(LimitError):
        sketches(json, file('{"n": 99999999999, "edges": []}'))

"""Weights, repeated edges and COLOR02's lists, from every format that can hold them."""

import networkx as nx
import pytest

import cnfkit
from cnfkit import Graph, InputError, read_graph
from cnfkit.graphs.multigraph import multiplicities
from cnfkit.graphs.weights import edge_weights, vertex_weights
from cnfkit.support.errors import held_warnings

BIG = 2**40 + 1


def values(weights):
    return [units / 10**weights.places for units in weights.units.tolist()]


def sample():
    graph = nx.Graph()
    graph.add_nodes_from([("a", {"weight": BIG}), ("b", {"weight": 0.25}), ("c", {"weight": -3})])
    graph.add_weighted_edges_from([("c", "b", 1.5), ("a", "b", BIG)])
    return graph


@pytest.mark.parametrize("kind", ["gml", "graphml", "gexf", "json", "object", "pajek", "edgelist"])
def test_what_networkx_writes(tmp_path, kind):
    path = tmp_path / "graph"
    if kind == "json":
        nodes = [{"id": name, **data} for name, data in sample().nodes(data=True)]
        path.write_text(repr({"nodes": nodes, "edges": list(sample().edges(data=True))}))
    elif kind != "object":
        plain = nx.Graph(sample().edges(data=True))
        getattr(nx, f"write_{kind}")(plain if kind == "pajek" else sample(), path)
    graph = Graph.from_edges(sample()) if kind == "object" else read_graph(path)
    assert values(edge_weights(graph)) == [BIG, 1.5]
    if kind not in ("pajek", "edgelist"):
        assert values(vertex_weights(graph)) == [BIG, 0.25, -3]


@pytest.mark.parametrize(
    "text",
    [
        f"p edge 3 2\ne 2 3 1.5\ne 1 2 {BIG}\n",
        f"p sp 3 4\na 3 2 15e-1\na 1 2 {BIG}\nc\na 2 1 {BIG}\na 2 3 1.5\n",
        f"a b {BIG}\nb b 9\nb c 1.5\n",
        f"from;to;km\na;b;{BIG}\nc;b;1,5\n",
        f",a,b,c\na,0,{BIG},0\nb,{BIG},0,1.5\nc,0,1.5,0\n",
        f"3 2 1\n2 {BIG}\n1 {BIG} 3 1.5\n2 1.5\n",
        f"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n3 2 1.5\n2 1 {BIG}\n",
        f"% sym posweighted\n2 3 1.5\n1 2 {BIG}\n",
        f"a: b({BIG})\nb: a({BIG}), c(1.5)\nc: b(1.5)\n",
        f"# a\nb {BIG}\n# b\nc 1.5\n",
        f"1 Oak\n2 Elm\n3 Ash\n#\n2 3 1.5\n1 2 {BIG}\n",
        f"graph {{ a -- b [weight={BIG}]; edge [weight=1.5]; b -- c }}",
        f'{{"a": {{"b": {BIG}}}, "b": {{"c": 1.5}}, "c": {{}}}}',
        f"a b {{'weight': np.int64({BIG})}}\nb c {{'weight': 15e-1}}\n",
    ],
)
def test_weights_of_edges(file, text):
    with held_warnings():
        graph = read_graph(file(text))
    assert values(edge_weights(graph)) == [BIG, 1.5]


@pytest.mark.parametrize(
    "text",
    [
        "p edge 3 1\nn 3 7\nn 1 2 c heavy\ne 1 2\n",
        "n 1 2\nn 3 7.0\np edge 3 1\ne 1 2\n",
        "p edge 3 1\nv 1 2\nv 3 7\ne 1 2\n",
        b"23\np edge 3 1\nn 1 2\nn 3 7\n\x00\x80\x00",
        "3 2 10\n2 2\n1 1 3\n7 2\n",
        "graph { a [weight=2]; node [weight=1]; a -- b; { node [weight=7]; c -- a } }",
        "*Vertices 3\n*Edges\n1 2\n*Vector size\n*Vertices 3\n2\n1\n7\n",
    ],
)
def test_weights_of_vertices(file, text):
    assert values(vertex_weights(read_graph(file(text)))) == [2, 1, 7]


@pytest.mark.parametrize(
    ("text", "weights", "message"),
    [
        ("p edge 2 1\nn 1 x\ne 1 2\n", vertex_weights, "line 2: 'x' is not a weight"),
        ("p edge 2 1\nn 3 4\ne 1 2\n", vertex_weights, "line 2: there is no such vertex"),
        ("p edge 2 1\nn 1 4\nn 1 5\n", vertex_weights, "line 3: vertex 1 has a second weight"),
        (f"p edge 2 0\nn 1 {2**53 + 1}\n", vertex_weights, "'1' is not below 2\\^53"),
        ("a b 1\nb c 2\n", vertex_weights, "its edges have weights, but its vertices do not"),
        ("p edge 2 1\nn 1 5\ne 1 2\n", edge_weights, "its vertices have weights"),
        ("graph { a -- b [weight=high] }", edge_weights, "'a' to 'b' is not a finite number"),
    ],
)
def test_bad_weights_are_refused_only_where_they_are_used(file, text, weights, message):
    with held_warnings():
        graph = read_graph(file(text))
    with pytest.raises(InputError, match=message):
        weights(graph)


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("a b\nb c\n", 1, "the edges have no weights"),
        ("from,to,km\na,b,0.5\nb,c,\n", 1, "'b' to 'c' has no weight, so it counts as one"),
        ("a b 2\nb a 5\nb c 3\n", 5, "has several weights, and the largest is used"),
        ('from,to,km\na,b,"1,200"\nb,c,1\n', 1.2, "line 2: the comma in '1,200'"),
    ],
)
def test_a_guess_about_weights_gets_one_warning(file, text, expected, warning):
    with pytest.warns(cnfkit.CnfkitWarning, match=warning) as said:
        result = cnfkit.count(
            cnfkit.Matching(read_graph(file(text)), expected, weighted=True), limit=1
        )
    assert (len(said), result.count) == (1, 1)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("p edge 3 1\nn 1 1\nn 2 9\ne 1 2\n", "line 3: the weights in the 'n' lines are ignored"),
        ("3 2 10\n1 2\n5 1 3\n1 2\n", "the weights of the vertices are ignored"),
    ],
)
@pytest.mark.parametrize("problem", [cnfkit.Coloring, cnfkit.Clique, cnfkit.Matching])
def test_unused_weights_of_vertices_get_one_warning(file, problem, text, warning):
    with pytest.warns(cnfkit.CnfkitWarning, match=warning) as said:
        cnfkit.encode(problem(read_graph(file(text)), 2))
    assert len(said) == 1


@pytest.mark.parametrize(
    "text",
    [
        ",node,weight\n0,1,2.5\n1,0,4\n",
        "weight,node\n2.5,1\n4,0\n",
        ",degree,weight\n0,1,4\n1,0,2.5\n",
        "id,course,weight\n0,1,4\n1,0,2.5\n",
        "talk,course,weight\n0,1,4\n1,0,2.5\n",
        ",class,weight\n0,1,4\n1,0,2.5\n",
    ],
)
def test_the_titles_show_which_column_has_the_vertices(file, text):
    weighted = cnfkit.read_weights(file(text), Graph.from_edges([(0, 1)]))
    assert values(vertex_weights(weighted)) == [4, 2.5]


def test_weights_from_a_file_of_their_own(file):
    graph = Graph.from_edges([("Oak", "Elm")])
    weighted = cnfkit.read_weights(file("tree,kind,weight\nElm,x,2.5\nOak,y,4\n"), graph)
    assert values(vertex_weights(weighted)) == [4, 2.5]
    with pytest.raises(InputError, match="line 1: unknown vertex 'Oka'; did you mean 'Oak'"):
        cnfkit.read_weights(file("Oka 1\nElm 2\n"), graph)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("a b\nb c\na b\n", ""),
        ("a b\nb c\nb a\n", "in both directions, and each counts"),
        ("p edge 3 6\ne 1 2\ne 2 1\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "the two count as one"),
        ("a: b, b\nb: a, a, c\nc: b\n", ""),
        (str(nx.to_dict_of_dicts(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]))), "the two count as one"),
        ("0 2 0\n2 0 1\n0 1 0\n", ""),
        ("graph { a -- b -- c; b -- a }", ""),
        ("% sym positive\n1 2 2\n2 3 1\n", ""),
        (nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]), header=False), ""),
        ("a b 2\nb c 1\na b 1\n", "with --weighted, an edge of weight w counts w times"),
    ],
)
def test_repeated_edges(file, text, warning):
    graph = read_graph(file(text))
    with held_warnings() as said:
        assert multiplicities(graph).tolist() == [2, 1]
    assert [warning in message for message in said] == [True] * bool(warning)


def test_weights_as_numbers_of_edges(file):
    graph = read_graph(file("teacher,class,hours\nAda,1a,3\nAda,1b,2\nAda,1a,1\n"))
    assert multiplicities(graph, weighted=True).tolist() == [4, 2]
    with pytest.raises(InputError, match="is not a number of edges"):
        multiplicities(read_graph(file("a b 1.5\nb c 1\n")), weighted=True)


def test_the_lists_of_color02(file):
    graph = read_graph(file("p edges 3 2\ne 1 2\ne 2 3\nf 1 3\nf 2 1 3 \n"))
    assert cnfkit.count(cnfkit.Coloring(graph, 3)).count == 2
    assert cnfkit.count(cnfkit.Coloring(graph, 3, {2: [2, 3]})).count == 0
    for line in "f 4 1", "f 1", "f 1 0", "f 1 red":
        with pytest.raises(InputError, match="line 3"):
            read_graph(file(f"p edge 3 1\ne 1 2\n{line}\n"))

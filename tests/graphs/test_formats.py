import gzip
import io

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cnfkit import CnfkitError, CnfkitWarning, InputError, read_graph
from tests import oracles


@pytest.fixture
def read(file):
    def named(content, *format_):
        graph = read_graph(file(content), *format_)
        return set(graph.names), {frozenset(graph.names[v] for v in edge) for edge in graph.edges}

    return named


def graph_of(*edges, alone=()):
    return {name for edge in edges for name in edge} | {*alone}, set(map(frozenset, edges))


def written(writer, graph):
    stream = io.BytesIO()
    writer(graph, stream)
    return stream.getvalue()


def binary(graph):
    preamble = f"c a graph\np edge {len(graph)} {graph.size()}\n"
    rows = [
        "".join("01"[graph.has_edge(u, v)] for v in range(u // 8 * 8 + 8) if v < u).ljust(
            u // 8 * 8 + 8, "0"
        )
        for u in range(len(graph))
    ]
    return f"{len(preamble)}\n{preamble}".encode() + b"".join(
        int(r, 2).to_bytes(len(r) // 8, "big") for r in rows
    )


WRITERS = {
    "graph6": lambda graph: nx.to_graph6_bytes(graph, header=len(graph) % 2 == 0),
    "gml": lambda graph: written(nx.write_gml, graph),
    "graphml": lambda graph: written(nx.write_graphml, graph),
    "dot": lambda graph: "graph {{ {} }}".format(
        "; ".join([*map(str, graph), *(f"{u} -- {v}" for u, v in graph.edges)])
    ).encode(),
}


@pytest.mark.parametrize("kind", [*WRITERS, "binary"])
@settings(max_examples=20)
@given(oracles.small_graphs(11))
def test_what_others_write_is_read(read, kind, drawn):
    graph = nx.empty_graph(drawn[0])
    graph.add_edges_from(drawn[1])
    base = kind == "binary"
    expected = graph_of(
        *((str(u + base), str(v + base)) for u, v in graph.edges),
        alone=(str(v + base) for v in graph),
    )
    content = WRITERS.get(kind, binary)(graph)
    assert read(content) == read(gzip.compress(content), kind) == expected
    assert base or read(content.decode().replace("\n", "\r\n").encode("utf-16")) == expected


def test_graph6_of_more_than_62_vertices(read):
    graph = nx.gnp_random_graph(70, 0.3, 1)
    assert read(nx.to_graph6_bytes(graph, header=False)) == graph_of(
        *(tuple(map(str, e)) for e in graph.edges)
    )


TOWNS = graph_of(("São Tomé", "Bath"), ("Bath", "Ely"))


@pytest.mark.parametrize(
    "text",
    [
        "São Tomé,Bath\nBath , Ely\n",
        "```\n,km,target,source\n0,7,Bath,Sa\u0303o Tome\u0301\n1,2,Ely,Bath\n```\n",
        "São Tomé,Bath\nBath,Ely\n".encode() + "Bath,São Tomé\n".encode("cp1252"),
        "From;To;km\nSão Tomé;Bath;1,5\n;;\nBath;Ely;2\n".encode("cp1252"),
        "sep=;\r\nTown;Neighbour;km\r\nSão Tomé;Bath;7\r\nBath;Ely;2".encode("utf-8-sig"),
        "source\ttarget\tkind\tnote\nSão Tomé\tBath\tsea\tx\nBath\tEly\troad\n".encode("utf-16"),
        '"São Tomé" Bath 0,5  # far\n\nBath   Ely 1e3\n',
        '"São Tomé" -- Bath\nBath -> Ely\n',
        '"node 1","node 2"\n"São Tomé","Bath",,\n"Ely","Bath",,\n"Bath","Ely",,\n',
        "\"São Tomé\" Bath {'weight': 2, 'a': 1}\nBath Ely {}\n",
        "// roads\ndigraph { node [shape=box]; subgraph s { Ely:n -> Bath }"
        ' Bath -> { "São Tomé" Ely } }',
        'graph [ node [ id 1 label "São Tomé" ] node [ id 2 label "Bath" ]'
        ' node [ id 3 label "Ely" ]\n'
        "edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 3 target 2 ] ]",
    ],
)
def test_every_spelling_is_the_same_graph(read, text):
    assert read(text) == TOWNS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\nc d\n", graph_of("ab", "cd")),
        ("(1, 2)\n('2', 'c'),\n", graph_of("12", "2c")),
        ("a->b\nb--c;\n", graph_of("ab", "bc")),
        ("a,b # far\nb,c\n", graph_of("ab", "bc")),
        ("u v\nv w\n", graph_of("uv", "vw")),
        ("p q\nc e\ne p\nz\n", graph_of("pq", "ce", "ep", alone="z")),
        ("# nodes\n0\t1\n1 2\n", graph_of("01", "12")),
        ("1 2\n2 3\n3 1\n", graph_of("12", "23", "31")),
        ("a,b\n1,2\n2,3\n", graph_of("12", "23")),
    ],
)
def test_edges_that_look_like_something_else(read, text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("4 2\n1 2\n2 3\n", graph_of("12", "23", alone="4"), "line 1: it is read as the counts"),
        ("3\n0 1\n", graph_of("01", alone="2"), "number of vertices"),
        (
            "%%MatrixMarket matrix\n3 3 1\n2 1\n",
            graph_of("12", alone="3"),
            "line 2: it is read as the counts",
        ),
        ("My roads, 2020\n\nfrom,to\na,b\n", graph_of("ab"), "above the header in line 3"),
        ("Who,Whom\na,b\nb,c\n", graph_of(("Who", "Whom"), "ab", "bc"), "give --format table"),
        ("a,b\nb,c\nc a\n", graph_of("ab", "bc", alone=["c a"]), "line 3: 'c a' is read as one"),
        ("a b\nb b\n", graph_of("ab"), "self-loop at vertex b"),
    ],
)
def test_what_is_guessed_is_said(read, text, expected, note):
    with pytest.warns(CnfkitWarning, match=note):
        assert read(text) == expected


def test_a_format_settles_it(read):
    assert read("4 2\n1 2\n2 3\n", "edges") == graph_of("42", "12", "23")
    assert read("Who,Whom\na,b\n", "table") == graph_of("ab")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b\nNew York b\n", "line 2: .*put quotes around"),
        ("1 2\n2 1 3\n3 2\n", "lists of neighbours are not read"),
        ("1 2 3\n2 1\n3 1\n", "lists of neighbours are not read"),
        ("0 1 1\n1 0 1\n1 1 0\n", "adjacency matrix"),
        ("a,b\n,c\n", "line 2: .*a name is missing"),
        ('a,b\n"c,d\ne,f\n', "line 2: its quotes"),
        ("Roads of the north\na,b\nb,c\n", "line 1: is this a title"),
        ('{"a": ["b"]}', "looks like JSON"),
        ("from,to\n", "a header, but no edges"),
        ("source,weight\na,1.5\n", "one is of weights"),
        ("A: B\nB: C\n", "lists of neighbours"),
        ("a-b\nb-c\n", "expected two names with a space"),
        ("A_\nA_\n", "holds 2 graphs"),
        ("graph { a -- }", "not valid DOT"),
        ("<?xml version='1.0'?><graphml>", "not valid GraphML"),
        (binary(nx.path_graph(9))[:-1], "cut short"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        ("\n# nothing\n", "is it empty"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


SEEDS = [writer(nx.path_graph(4)) for writer in [*WRITERS.values(), binary]] + [
    b"from,to\na,b\n",
    b"3 1\n1 2\n",
]


@pytest.mark.filterwarnings("ignore::cnfkit.errors.CnfkitWarning")
@settings(max_examples=300)
@given(st.sampled_from(SEEDS), st.data())
def test_any_damage_gives_a_graph_or_a_message(read, content, data):
    at = data.draw(st.integers(0, len(content)))
    content = (
        content[:at]
        + data.draw(st.binary(max_size=3))
        + content[at + data.draw(st.integers(0, 9)) :]
    )
    try:
        names, edges = read(content)
    except CnfkitError:
        return
    assert all(len(edge) == 2 and edge <= names for edge in edges)

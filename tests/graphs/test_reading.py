"""Formats with a signature, formats that are refused by name, and files of several graphs."""

import gzip
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cnfkit import CnfkitError, InputError, LimitError, read_graph, read_graphs
from tests.graphs.outcomes import outcome, shape, sketch
from tests.graphs.styles import STYLES, binary_dimacs

MTX = "%%MatrixMarket matrix "


def numbered(graph):
    return nx.relabel_nodes(graph, lambda vertex: str(vertex + 1))


@pytest.mark.parametrize(
    ("text", "format_", "expected"),
    [
        (MTX + "coordinate pattern symmetric\n% a path\n4 4 2\n2 1\n3 2\n", "mtx", "1~2 2~3 4"),
        ("%MatrixMarket matrix coordinate\n% 3 3 2\n2 1\n3 2\n", "mtx", "1~2 2~3"),
        (MTX + "array real symmetric\n3 3\n0\n1\n0\n0\n2.5\n0\n", "mtx", "1~2 2~3"),
        (MTX + "coordinate real\n1 2 2\n1 1 5\n1 2 5\n", "mtx", "row_1~column_1 row_1~column_2"),
        ("% sym unweighted\n% 1 3 3\n1 2\n", "konect", "1~2 3"),
        ("% asym positive\n7 9 1 1000\n9 7 2 1001\n", "konect", "7~9"),
        (
            "% bip unweighted\n% 2 1 3\n1 1\n1 2\n",
            "konect",
            "left_1~right_1 left_1~right_2 right_3",
        ),
        ("p sp 3 1\na 1 2 7\n", "dimacs", "1~2 3"),
        ("c by hand\np td 3 1\n1 2\n", "pace", "1~2 3"),
        (">>graph6<<Bg\n", "graph6", "0~1 1~2"),
        (":Bd\n", "sparse6", "0~1 1~2"),
        ("&BP?\n", "digraph6", "0~1 1~2"),
        ("// roads\nstrict digraph G\n{ a -> b }", "dot", "a~b"),
        ('Creator "x"\ngraph [ node [ id 1 ] ]', "gml", "1"),
        ("% title\n*Vertices 2\n*Edges\n1 2\n", "pajek", "1~2"),
        ("graph = {'a': ['b'], 'b': []}", "json", "a~b"),
        ("[(1, 2), (2, 3)]", "json", "1~2 2~3"),
    ],
)
def test_a_signature_shows_the_format(file, text, format_, expected):
    assert read_graph(file(text)).origin.format == format_
    for content in text, gzip.compress(text.encode()), text.replace("\n", "\r\n").encode("utf-16"):
        assert outcome(file(content)) == (sketch(expected), "")
        assert outcome(file(content), format=format_) == (sketch(expected), "")


@pytest.mark.parametrize("order", [0, 1, 2, 4, 8, 16, 17, 62, 63, 70])
@pytest.mark.parametrize("writer", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_nauty_at_the_sizes_where_its_rules_change(file, order, writer):
    for seed in range(8):
        graph = nx.gnp_random_graph(order, 0.3, seed)
        read = read_graph(file(writer(graph)))
        assert (read.order, read.edges.tolist()) == (order, sorted(map(list, graph.edges)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (MTX + "coordinate pattern general\n3 3 2\n2 1\n", "line 2: it promises 2 .* cut short"),
        (MTX + "coordinate pattern general\n3 3 1\n2 4\n", "line 3: expected a row from 1 to 3"),
        (MTX + "array real general\n2 2\n1\n", "expected 4 numbers"),
        ("% sym unweighted\n1 a\n", "line 2: expected two vertex numbers"),
        ("A_\nIheA@GUA\n", "line 2: in graph6, .* cut short"),
        (":Bd\n;o\n", "line 2: incremental sparse6"),
        (binary_dimacs(numbered(nx.path_graph(9)), None)[:-1], "cut short"),
        ("graph { a -- }", "not valid DOT"),
        ("<?xml version='1.0'?><graphml>", "not valid GraphML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        ("\n# nothing\n", "is it empty"),
        ("edge(1,2).\nedge(2,3).\n", "looks like facts for ASP"),
        ("LEDA.GRAPH\nvoid\nvoid\n2\n", "looks like LEDA"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n", "looks like UCINET"),
        ("nodedef>name\na\nb\nedgedef>node1,node2\na,b\n", "looks like GUESS"),
        ('(tlp "2.3"\n(nodes 0 1)\n', "looks like Tulip"),
        ("<?xml version='1.0'?>\n<gxl><graph/></gxl>", "looks like GXL"),
        ("<svg></svg>", "looks like XML of another kind"),
        ("NAME : a\nTYPE : HCP\nDIMENSION : 2\nEDGE_DATA_SECTION\n1 2\n", "looks like TSPLIB"),
        ("SECTION Graph\nNodes 2\nE 1 2 1\n", "looks like SteinLib"),
        ("n = 3;\nedges = [|1,2|2,3|];\n", "looks like MiniZinc"),
        ("graph TD\n  A --> B\n", "looks like Mermaid"),
        ("t # 0\nv 0 1\nv 1 1\ne 0 1 1\n", "looks like gSpan"),
        ("a:\n  - b\nb:\n  - a\n", "looks like YAML"),
        ("p hs 3 1\n1 2 3\n", "looks like a hypergraph"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS pointer"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0", "damaged or locked workbook"),
        (b"\x93NUMPY\x01\0", "NumPy array"),
        (b">>planar_code<<\x03\x02\x03\0", "planar code"),
    ],
)
def test_a_refusal_names_the_cause(file, content, message):
    with pytest.raises(InputError, match=message):
        read_graph(file(content))


@pytest.mark.parametrize(
    "text",
    [
        MTX + "coordinate pattern general\n99999999 99999999 1\n1 2\n",
        MTX + "coordinate pattern general\n9 9 999999999\n1 2\n",
        "% bip unweighted\n% 1 6000000 6000000\n1 1\n",
        "p tw 3 999999999\n",
        ":~~~~~~~~\n",
        "99999999 1\n1 2\n",
    ],
)
def test_counts_past_the_limits_are_refused(file, text):
    with pytest.raises(LimitError, match="which is the limit"):
        read_graph(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "Bg\nBw\n",
        ":Bd\nBw\n",
        "p edge 3 2\ne 1 2\ne 2 3\np edge 3 3\ne 1 2\ne 2 3\ne 1 3\n",
        "0 1 0\n1 0 1\n0 1 0\n\n0 1 1\n1 0 1\n1 1 0\n",
        "1: 2\n2: 1 3\n3: 2\n\n1: 2 3\n2: 1 3\n3: 1 2\n",
        "graph { a -- b -- c } graph { a -- b -- c -- a }",
    ],
)
def test_several_graphs_are_read_in_turn_or_refused(file, text):
    assert [(g.order, len(g.edges)) for g in read_graphs(file(text))] == [(3, 2), (3, 3)]
    with pytest.raises(InputError, match="several graphs; give --each"):
        read_graph(file(text))


def test_a_guessed_code_page_is_said_only_if_names_depend_on_it(file):
    path = file("from,to\nИльм,Вяз\n".encode("cp1251"))
    assert "give --text-encoding" in outcome(path)[1]
    assert outcome(path, text_encoding="cp1251") == (sketch("Ильм~Вяз"), "")
    assert "not text in the encoding utf-8" in outcome(path, text_encoding="utf-8")[1]
    assert "unknown text encoding" in outcome(path, text_encoding="zlib")[1]
    assert outcome(file("c Köln\np edge 2 1\ne 1 2\n".encode("cp1252"))) == (sketch("1~2"), "")


def test_bytes_that_windows_leaves_out_keep_names_apart(file):
    (names, _), _ = outcome(file(b"a\x81 b\na\x8d b\n"))
    assert len(names) == 3


PATH = numbered(nx.path_graph(5))
SEEDS = [style.write(PATH, Random(1)) for name, style in STYLES.items() if name != "nauty"]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::cnfkit.support.errors.CnfkitWarning")
@settings(max_examples=300)
@given(st.sampled_from(SEEDS), st.data())
def test_any_damage_gives_a_graph_or_a_message(file, content, data):
    content = content if isinstance(content, bytes) else content.encode()
    at = data.draw(st.integers(0, len(content)))
    patch, skipped = data.draw(st.binary(max_size=3)), data.draw(st.integers(0, 9))
    try:
        names, edges = shape(read_graph(file(content[:at] + patch + content[at + skipped :])))
    except CnfkitError:
        return
    assert all(len(edge) == 2 and edge <= names for edge in edges)

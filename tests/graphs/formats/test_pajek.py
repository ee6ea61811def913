import networkx as nx
import pytest

from cnfkit import CnfkitWarning, InputError
from cnfkit.graphs.read.formats import pajek
from cnfkit.support.errors import LimitError
from tests.graphs.formats.sketches import has_edges, only_graph, sketches

PATH = "1 2 3: 1-2 2-3"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('% a path\n*Network x\n*vertices 3\n*ARCS\n1 2\n\n*Edges\n3 2 1 c Red l "a b"', PATH),
        ('*Vertices 3\n2 "b"\n*Edgeslist\n2 1 3\n1', PATH),
        ('*Vertices 3\n1 "a"\n2 "a"\n3 "b"\n*Arcslist :1 "likes"\n2 1 -3', PATH),
        ("*Vertices 3\n*Matrix\n0 1 0\n0.0 0 -2.5\n0 0 0", PATH),
        ("*Vertices 3\n*Edges\n1: 1 2\n1: 2 3", PATH),
        ("*Vertices 3 1\n*Matrix\n0 1", "1 2 3: 1-3"),
        ("*Vertices 3 1\n*Edges\n1 3", "1 2 3: 1-3"),
        ('*Vertices 2\n2 "a b" 0.1 0.2 box\n1 c\n*Edges\n1 2', "c a b: a b-c"),
        ("*Vertices 2\n0 a\n1 b\n*Edges\n0 1", "a b: a-b"),
        ("*Vertices 2\n1 a\n2 b\n*Edges\na b", "a b: a-b"),
        ("*Vertices 3\n1 3\n2 1\n3 2\n*Edges\n1 2", "3 1 2: 1-3"),
        ("*Vertices 2\n*Edges", "1 2:"),
    ],
)
def test_spellings(file, text, expected):
    assert sketches(pajek, file(text)) == [expected]


def test_a_project(file):
    text = (
        "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n2\n"
        "*Vector v\n*Vertices 2\n0.5\n1.5\n*Cluster c\n1\n*Network b\n*Vertices 3\n*Arcs\n1 2\n2 3"
    )
    assert sketches(pajek, file(text)) == ["1 2: 1-2", PATH]


def test_what_networkx_writes(file):
    written = nx.relabel_nodes(nx.karate_club_graph(), lambda v: f"member {v}")
    graph = only_graph(pajek, file("\n".join(nx.generate_pajek(written))))
    assert graph.names == list(written)
    assert has_edges(graph, written.edges)
    assert graph.origin.weighted


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ('*Vertices 3\n*Arcs :1 "a"\n1 2\n*Arcs :2 "b"\n2 3', PATH, "2 relations"),
        ("*Vertices 3\n*Edges\n1 2 1 [1-3]\n2 3 1 [4-*]", PATH, "time is ignored"),
        ("*Vertices 3\n*Edges 5\n1 2\n2 3", PATH, "line 2: 5 edges are promised"),
        ("*Vertices 3 1\n*Edges\n1 2\n2 3", PATH, "line 4: .*two modes"),
        ("*Vertices 3\n*Edges\n1 2\n2 2\n2 3", PATH, "line 4: .*self-loop"),
        ("*Vertices 3\n1 a", "1 2 3:", "cut short"),
    ],
)
def test_doubts(file, text, expected, note):
    with pytest.warns(CnfkitWarning, match=note):
        assert sketches(pajek, file(text)) == [expected]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n*Edges\n1 3", "line 3: vertex '3' is not in 1..2"),
        ("*Vertices 2\n*Edges\n1", "line 3: an edge needs two"),
        ("*Vertices 2\n1 a\n1 b", "line 3: .*a second line"),
        ("*Vertices 1\n1 a\n2 b", r"line 3: expected \*Edges"),
        ("*Vertices 2\n*Matrix\n0 1\n1", "2 by 2 entries, but has 3"),
        ("*Vertices 2\n*Matrix\n0 1\nx 0", "line 4: 'x' is not a number"),
        ("*Vertices 2\n*Events\nTI 1", r"\*events is not read"),
        ("*Edges\n1 2", r"expected \*Vertices"),
        ("*Partition p\n*Vertices 1\n1", "no network"),
    ],
)
def test_faults(file, text, message):
    with pytest.raises(InputError, match=message):
        sketches(pajek, file(text))


def test_too_many_vertices(file):
    with pytest.raises(LimitError):
        sketches(pajek, file("*Vertices 99999999999"))

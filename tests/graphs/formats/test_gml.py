import networkx as nx
import pytest

from cnfkit import CnfkitWarning, InputError
from cnfkit.graphs.read.formats import gml
from tests.graphs.formats.sketches import has_edges, only_graph, sketches

NODES = "node [ id 1 ] node [ id 2 ]"
EDGE = "edge [ source 1 target 2 ]"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f"node [ id 1 x -Inf y NaN z 1e-5 ] node [ id 2 _a_b +INF ] {EDGE}", "1 2: 1-2"),
        (f"{EDGE} node[id 2]node[id 1]", "2 1: 1-2"),
        (
            f'node [ id 1 label "&auml;&#38;&x;" ] node [ id 2 label "é" ] {EDGE}',
            "ä&&x; é: ä&&x;-é",
        ),
        (f'node [ id 1 label "a" ] node [ id 2 label "a" ] {EDGE}', "1 2: 1-2"),
        (f'node [ id 1 label "a" ] node [ id 2 ] {EDGE}', "1 2: 1-2"),
        ('node [ id "a" ] node [ id 02 ] edge [ source "a" target 2.0 ]', "a 2: 2-a"),
        ('node [ id 1 label "a\n   ] b" ] # node [ id 2 ]\n', "a ] b:"),
        ('node [ id 1 label "a \\"b\\" c" ]', 'a "b" c:'),
        ('node [ id 1 label "C:\\" ]', "C:\\:"),
        ('node [ id 1 label "#" graphics [ id 7 label "x" ] ]', "#:"),
        (f"node [ id 0 isGroup 1 ] node [ id 1 isGroup 1 ] node [ id 2 gid 0 ] {EDGE}", "1 2: 1-2"),
        (EDGE, "1 2: 1-2"),
    ],
)
def test_spellings(file, body, expected):
    text = f'Creator "graph [ me"\nVersion 2.2\ngraph\n[\n directed 1 {body} ]'
    assert sketches(gml, file(text)) == [expected]


def test_what_networkx_writes(file):
    written = nx.les_miserables_graph()
    graph = only_graph(gml, file("\n".join(nx.generate_gml(written))))
    assert graph.names == list(written)
    assert has_edges(graph, written.edges)
    assert graph.origin.weighted


def test_repeats_and_values(file):
    text = f"graph [ {NODES} {EDGE} edge [ source 1 target 2 value 3 ] ]"
    origin = only_graph(gml, file(text)).origin
    assert (origin.repeated, origin.weighted) == (1, True)


def test_several_graphs(file):
    assert sketches(gml, file(f"graph [ {NODES} ] graph [ {EDGE} ]")) == ["1 2:", "1 2: 1-2"]


def test_a_duplicate_id(file):
    with pytest.warns(CnfkitWarning, match="line 2: nodes that share an id"):
        assert sketches(gml, file(f"graph [ {NODES}\n node [ id 1 ] ]")) == ["1 2:"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"graph [ {NODES}\n edge [ source 1 target 3 ] ]", "line 2: no node has the id '3'"),
        (f"graph [ {NODES} {EDGE}", "cut short"),
        (f"graph [ {NODES} ] {EDGE}", "outside any graph"),
        ("graph [ edge [ source 1 ] ]", "has no target"),
        ("graph [ edge [ source 1 target 2 target 3 ] ]", "more than one target"),
        (f"graph [ node [ id 0 graph [ {NODES} ] ] ]", "graph within a node"),
        ("graph [\n node [ id ] ]", "line 2: this is not valid GML"),
        ("graph [ " + "a [ " * 5000, "never closed"),
        ('Creator "me"', "no graph"),
    ],
)
def test_faults(file, text, message):
    with pytest.raises(InputError, match=message):
        sketches(gml, file(text))

import networkx as nx
import pytest

from cnfkit import CnfkitWarning, InputError
from cnfkit.graphs.read.formats import gexf
from tests.graphs.formats.sketches import has_edges, only_graph, sketches


def document(nodes, edge=""):
    edges = f'<edges><edge source="1" target="2" {edge}/></edges>'
    return f'<gexf xmlns="http://gexf.net/1.3"><graph><nodes>{nodes}</nodes>{edges}</graph></gexf>'


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [
        ('<node id="1"/><node id="2"/><node id="3"/>', "1 2 3: 1-2"),
        ('<node id="2" label="a"><viz:size value="2"/></node><node id="1" label="b"/>', "a b: a-b"),
        ('<node id="1" label="a"/><node id="2" label="a"/>', "1 2: 1-2"),
        ('<node id="0"><nodes><node id="1"/></nodes></node><node id="2" pid="0"/>', "0 1 2: 1-2"),
    ],
)
def test_spellings(file, nodes, expected):
    assert sketches(gexf, file(document(nodes))) == [expected]


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft"])
def test_what_networkx_writes(file, version):
    written = nx.les_miserables_graph()
    graph = only_graph(gexf, file("\n".join(nx.generate_gexf(written, version=version))))
    assert graph.names == list(written)
    assert has_edges(graph, written.edges)
    assert graph.origin.weighted


def test_time_is_ignored(file):
    with pytest.warns(CnfkitWarning, match="time is ignored"):
        assert sketches(gexf, file(document("", 'start="2001"'))) == ["1 2: 1-2"]


def test_a_file_cut_short(file):
    with pytest.raises(InputError, match="not valid GEXF: it is cut short"):
        sketches(gexf, file(document("")[:-20]))

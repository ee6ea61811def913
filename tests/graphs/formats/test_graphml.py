import pytest

from cnfkit import CnfkitWarning, InputError
from cnfkit.graphs.read.formats import graphml
from tests.graphs.formats.sketches import only_graph, sketches

NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge id="e" source="a" target="b"/>'


def document(body, keys=""):
    namespace = "http://graphml.graphdrawing.org/xmlns"
    return f'<graphml xmlns="{namespace}">{keys}<graph>{body}</graph></graphml>'


@pytest.mark.parametrize(
    "text",
    [
        document(EDGE + NODES),
        f"\n<?xml version='1.0'?><graphml><graph>{NODES}{EDGE}</graph></graphml>",
        document(NODES + EDGE + '<edge id="e" source="b" target="a" directed="true"/>'),
        document(f'<node id="g" yfiles.foldertype="group"><graph>{NODES}</graph></node>{EDGE}'),
        document(f'<node id="a"><graph><node id="b"/></graph></node>{EDGE}'),
        document(f'<node id="a"><port name="p"/></node><node id="b"/>{EDGE}'),
        document(f'{NODES}{EDGE}<data key="unknown"><y:x><node id="c"/></y:x></data>'),
        '<g:graphml xmlns:g="x"><g:graph><g:edge source="a" target="b"/></g:graph></g:graphml>',
    ],
)
def test_spellings(file, text):
    assert sketches(graphml, file(text)) == ["a b: a-b"]


def test_several_graphs(file):
    text = document(f"{NODES}</graph><graph>{EDGE}")
    assert sketches(graphml, file(text)) == ["a b:", "a b: a-b"]


@pytest.mark.parametrize(("value", "weighted"), [("3", True), ("2.0", False), ("n/a", False)])
def test_repeats_and_weights(file, value, weighted):
    keys = '<key id="d0" for="edge" attr.name="weight"><default>2</default></key>'
    edge = f'<edge source="a" target="b"><data key="d0">{value}</data></edge>'
    origin = only_graph(graphml, file(document(NODES + EDGE + edge, keys))).origin
    assert (origin.repeated, origin.weighted) == (1, weighted)


@pytest.mark.parametrize(
    ("declared", "actual"),
    [
        ("windows-1251",) * 2,
        ("Shift_JIS",) * 2,
        ("UTF-16",) * 2,
        ("ISO-8859-1", "utf-8"),
        ("x", "utf-8"),
    ],
)
def test_declared_encodings(file, declared, actual):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + document('<node id="Дуб"/>')
    assert only_graph(graphml, file(text.encode(actual))).names == ["Дуб"]


@pytest.mark.parametrize(
    ("body", "note"),
    [
        (f'<node id="a"/>\n{EDGE}', "line 2: .*not declared, such as 'b'"),
        (NODES + NODES + EDGE, "share an id"),
        (f'<node id="g"><graph>{NODES}{EDGE}</graph></node>', "'g'.* is no vertex"),
    ],
)
def test_doubts(file, body, note):
    with pytest.warns(CnfkitWarning, match=note):
        assert sketches(graphml, file(document(body))) == ["a b: a-b"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document("\n<hyperedge/>"), "line 2: hyperedges are not read"),
        (document('<edge source="a"/>'), "has no target"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]>' + document(NODES), "defines entities"),
        (document(NODES)[:-12], "not valid GraphML: it is cut short"),
        ("<graphml>" + "<graph>" * 5000, "cut short"),
        ("<graphml/>", "holds no graph"),
        ("<svg/>", "XML, but not GraphML"),
    ],
)
def test_faults(file, text, message):
    with pytest.raises(InputError, match=message):
        sketches(graphml, file(text))

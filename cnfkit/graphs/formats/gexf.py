"""GEXF, the format of Gephi, in any version. Vertices are named by their labels, if distinct.

    <gexf version="1.3">
      <graph>
        <nodes> <node id="0" label="Oak"/> <node id="1" label="Elm"/> </nodes>
        <edges> <edge source="0" target="1" weight="2"/> </edges>
      </graph>
    </gexf>

In a hierarchy, parents and children alike are vertices.
"""

from collections.abc import Iterator

from cnfkit.graphs.formats.declarations import DeclaredGraph, as_weight
from cnfkit.graphs.formats.xml_tree import Element, read_xml
from cnfkit.graphs.graph import Graph
from cnfkit.support.errors import warn
from cnfkit.text.source import Source

_TIME_ATTRIBUTES = {
    *("start", "end", "startopen", "endopen", "datefrom", "dateto"),
    *("timestamp", "timestamps", "intervals"),
}
_TIME_TAGS = ("spells", "slices")


def read(source: Source) -> Iterator[Graph]:
    for element in read_xml(source, "GEXF").find("graph"):
        yield _graph(element, source)


def _graph(top: Element, source: Source) -> Graph:
    graph = DeclaredGraph(source)
    dynamic = top.attributes.get("mode") == "dynamic"
    for element in top.walk("nodes", "node", "edges", "edge", *_TIME_TAGS):
        attributes = element.attributes
        if element.tag == "node":
            label = attributes.get("label") or None
            graph.add_node(element.required("id", source), label, element.line)
        elif element.tag == "edge":
            ends = element.required("source", source), element.required("target", source)
            graph.add_edge(*ends, as_weight(attributes.get("weight")), element.line)
        if element.tag in _TIME_TAGS or not _TIME_ATTRIBUTES.isdisjoint(attributes):
            dynamic = True
    if dynamic:
        warn("time is ignored: the graph has every node and edge that ever exists", source.name)
    return graph.graph()

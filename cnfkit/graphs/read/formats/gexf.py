"""GEXF, the format of Gephi, in any version. Vertices are named by their labels, if distinct.

    <gexf version="1.3">
      <graph>
        <nodes> <node id="0" label="Oak"/> <node id="1" label="Elm"/> </nodes>
        <edges> <edge source="0" target="1" weight="2"/> </edges>
      </graph>
    </gexf>

In a hierarchy, parents and children alike are vertices.
"""

from collections.abc import Callable, Iterator

from cnfkit.graphs.attributes import MISSING, as_weight
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.formats.declarations import DeclaredGraph
from cnfkit.graphs.read.formats.xml_tree import Element, read_xml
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
    node_weight, edge_weight = _weight_reader(top, "node"), _weight_reader(top, "edge")
    for element in top.walk("nodes", "node", "edges", "edge", *_TIME_TAGS):
        attributes = element.attributes
        if element.tag == "node":
            label = attributes.get("label") or None
            graph.add_node(
                element.required("id", source), label, element.line, weight=node_weight(element)
            )
        elif element.tag == "edge":
            ends = element.required("source", source), element.required("target", source)
            graph.add_edge(*ends, edge_weight(element), element.line)
        if element.tag in _TIME_TAGS or not _TIME_ATTRIBUTES.isdisjoint(attributes):
            dynamic = True
    if dynamic:
        source.warn("time is ignored: the graph has every node and edge that ever exists")
    return graph.graph()


def _weight_reader(top: Element, kind: str) -> Callable[[Element], float]:
    """A weight is the element's own, or else its value for a declared attribute of that title."""
    groups = (group for group in top.find("attributes") if group.attributes.get("class") == kind)
    declared = (attribute for group in groups for attribute in group.find("attribute"))
    titled = [each for each in declared if each.attributes.get("title", "").lower() == "weight"]
    ids = {each.attributes.get("id") for each in titled}
    default = next((as_weight(d.text) for each in titled for d in each.find("default")), MISSING)

    def weight(element: Element) -> float:
        values = (value.attributes for value in element.walk("attvalues", "attvalue"))
        stated = (
            value.get("value") for value in values if value.get("for", value.get("id", "")) in ids
        )
        return as_weight(element.attributes.get("weight") or next(stated, None), default)

    return weight

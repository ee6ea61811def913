"""GraphML. Vertices are named by their ids. A nested graph is part of the one around it.

<graphml>
  <graph edgedefault="undirected">
    <node id="Oak"/> <node id="Elm"/>
    <edge source="Oak" target="Elm"/>
  </graph>
</graphml>
"""

from collections.abc import Callable, Iterator

from cnfkit.graphs.attributes import MISSING, as_weight
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.formats.declarations import DeclaredGraph
from cnfkit.graphs.read.formats.xml_tree import Element, read_xml
from cnfkit.text.source import Source

_WeightOf = Callable[[Element], float]
_UNREAD = {
    "hyperedge": "hyperedges are not read; write an edge for each pair that is joined",
    "locator": "a locator, which points to another file, is not followed",
}


def read(source: Source) -> Iterator[Graph]:
    root = read_xml(source, "GraphML")
    weights = _weight_reader(root, "node"), _weight_reader(root, "edge")
    for element in root.find("graph"):
        yield _graph(element, *weights, source)


def _graph(top: Element, node_weight: _WeightOf, edge_weight: _WeightOf, source: Source) -> Graph:
    graph = DeclaredGraph(source)
    unmarked_groups = {}
    for element in top.walk("graph", "node", "edge", *_UNREAD):
        if element.tag == "node":
            key = element.required("id", source)
            marked = element.attributes.get("yfiles.foldertype") in ("group", "folder")
            nests = any(inner.find("node") for inner in element.find("graph"))
            graph.add_node(
                key, line=element.line, group=marked or nests, weight=node_weight(element)
            )
            if nests and not marked:
                unmarked_groups[key] = element.line
        elif element.tag == "edge":
            ends = element.required("source", source), element.required("target", source)
            graph.add_edge(*ends, edge_weight(element), element.line)
        elif element.tag in _UNREAD:
            raise source.error(_UNREAD[element.tag], element.line)
    if unmarked_groups and (dropped := graph.edgeless_groups() & unmarked_groups.keys()):
        line, key = min((unmarked_groups[key], key) for key in dropped)
        message = f"a node such as {key!r}, with a graph in it and no edge, is no vertex"
        source.warn(message, line)
    return graph.graph()


def _weight_reader(root: Element, kind: str) -> _WeightOf:
    """networkx declares one key called `weight` for whole numbers, and another for decimals."""
    keys = [
        key
        for key in root.find("key")
        if key.attributes.get("for") in (kind, "all", None)
        and key.attributes.get("attr.name", "").lower() == "weight"
    ]
    ids = {key.attributes.get("id", "weight") for key in keys} or {"weight"}
    default = next((as_weight(d.text) for key in keys for d in key.find("default")), MISSING)

    def weight(element: Element) -> float:
        stated = (item.text for item in element.find("data") if item.attributes.get("key") in ids)
        return as_weight(next(stated, element.attributes.get("weight")), default)

    return weight

"""GraphML. Vertices are named by their ids. A nested graph is part of the one around it.

<graphml>
  <graph edgedefault="undirected">
    <node id="Oak"/> <node id="Elm"/>
    <edge source="Oak" target="Elm"/>
  </graph>
</graphml>
"""

from collections.abc import Iterator

from cnfkit.graphs.formats.declarations import DeclaredGraph, as_weight
from cnfkit.graphs.formats.xml_tree import Element, read_xml
from cnfkit.graphs.graph import Graph
from cnfkit.support.errors import warn
from cnfkit.text.source import Source

_UNREAD = {
    "hyperedge": "hyperedges are not read; write an edge for each pair that is joined",
    "locator": "a locator, which points to another file, is not followed",
}


def read(source: Source) -> Iterator[Graph]:
    root = read_xml(source, "GraphML")
    weight_key, default_weight = _weight_key(root)
    for element in root.find("graph"):
        yield _graph(element, weight_key, default_weight, source)


def _graph(top: Element, weight_key: str, default_weight: float, source: Source) -> Graph:
    graph = DeclaredGraph(source)
    unmarked_groups = {}
    for element in top.walk("graph", "node", "edge", *_UNREAD):
        if element.tag == "node":
            key = element.required("id", source)
            marked = element.attributes.get("yfiles.foldertype") in ("group", "folder")
            nests = any(inner.find("node") for inner in element.find("graph"))
            graph.add_node(key, line=element.line, group=marked or nests)
            if nests and not marked:
                unmarked_groups[key] = element.line
        elif element.tag == "edge":
            data = {item.attributes.get("key"): item.text for item in element.find("data")}
            weight = data.get(weight_key, element.attributes.get("weight"))
            ends = element.required("source", source), element.required("target", source)
            graph.add_edge(*ends, as_weight(weight, default_weight), element.line)
        elif element.tag in _UNREAD:
            raise source.error(_UNREAD[element.tag], element.line)
    if unmarked_groups and (dropped := graph.edgeless_groups() & unmarked_groups.keys()):
        line, key = min((unmarked_groups[key], key) for key in dropped)
        message = f"a node such as {key!r}, with a graph in it and no edge, is no vertex"
        warn(message, source.name, line)
    return graph.graph()


def _weight_key(root: Element) -> tuple[str, float]:
    """The id of the key that holds the edges' weights, and its default."""
    for key in root.find("key"):
        attributes = key.attributes
        for_edges = attributes.get("for") in ("edge", "all", None)
        if for_edges and attributes.get("attr.name", "").lower() == "weight":
            default = next((element.text for element in key.find("default")), None)
            return attributes.get("id", "weight"), as_weight(default)
    return "weight", 1

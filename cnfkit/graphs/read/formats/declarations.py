"""What is shared by the formats that declare their nodes, or their text encoding."""

import codecs
from contextlib import suppress

from cnfkit.graphs.attributes import MISSING
from cnfkit.graphs.graph import Graph, GraphBuilder, check_size
from cnfkit.text.source import Source


class DeclaredGraph:
    """Nodes and edges, in any order. The vertices come in the order of their declarations."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._labels: dict[str, str | None] = {}
        self._groups: set[str] = set()
        self._edges: list[tuple[str, str, float, int | None]] = []
        self._weights: dict[str, float] = {}
        self._has_duplicate = False

    def add_node(
        self,
        key: str,
        label: str | None = None,
        line: int | None = None,
        *,
        group: bool = False,
        weight: float = MISSING,
    ) -> None:
        """A group is a box drawn around other nodes. It is a vertex only if it has an edge."""
        if key in self._labels and not self._has_duplicate:
            self._has_duplicate = True
            self._source.warn(f"nodes that share an id, such as {key!r}, are one vertex", line)
        self._labels.setdefault(key, label)
        self._weights.setdefault(key, weight)
        if group:
            self._groups.add(key)

    def add_edge(self, u: str, v: str, weight: float = MISSING, line: int | None = None) -> None:
        self._edges.append((u, v, weight, line))

    def edgeless_groups(self) -> set[str]:
        """The groups without an edge, which are left out of the graph."""
        return self._groups - {end for edge in self._edges for end in edge[:2]}

    def graph(self) -> Graph:
        """Vertices are named by their labels if all have distinct ones, and else by their ids."""
        dropped = self.edgeless_groups() if self._groups else set()
        labels = {key: label for key, label in self._labels.items() if key not in dropped}
        labels |= dict.fromkeys(self._undeclared())
        check_size(len(labels), 0)
        names = {key: label for key, label in labels.items() if label is not None}
        if len(set(names.values())) < len(labels):
            names = {key: key for key in labels}
        builder = GraphBuilder(self._source.name)
        for key, name in names.items():
            builder.add_vertex(name)
            builder.vertex_weights[name] = self._weights.get(key, MISSING)
        for u, v, weight, _ in self._edges:
            builder.add_edge(names[u], names[v], weight)
        return builder.graph()

    def _undeclared(self) -> list[str]:
        declared = self._labels
        ends = [(end, edge[3]) for edge in self._edges for end in edge[:2] if end not in declared]
        if ends and declared:
            end, line = ends[0]
            undeclared = f"ends of edges that are not declared, such as {end!r},"
            self._source.warn(f"{undeclared} are read as more vertices", line)
        return [end for end, _ in ends]


def use_declared_encoding(source: Source, name: str) -> None:
    """Use the encoding that the file names, unless the user gave one or the bytes contradict it."""
    start = source.start()
    if source.encoding or (not start.isascii() and _decodes(start, "utf-8")):
        return
    with suppress(LookupError, ValueError):
        name = codecs.lookup(name).name
        # Files that declare Latin-1 are often Windows-1252, which has all the same letters.
        name = "cp1252" if name == "iso8859-1" else name
        extends_ascii = name not in ("ascii", "utf-8") and "<a>".encode(name) == b"<a>"
        if extends_ascii and _decodes(start, name):
            source.encoding = name


def _decodes(start: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(start)
    except UnicodeError:
        return False
    return True

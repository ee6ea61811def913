"""For the formats that declare a text encoding, or nodes that their edges then refer to."""

import codecs
from contextlib import suppress
from math import isfinite

from cnfkit.graphs.building import GraphBuilder
from cnfkit.graphs.graph import Graph, check_size
from cnfkit.support.errors import warn
from cnfkit.text.source import Source


class DeclaredGraph:
    """Nodes and edges, in any order. The vertices come in the order of their declarations."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._labels: dict[str, str | None] = {}
        self._groups: set[str] = set()
        self._edges: list[tuple[str, str, float, int | None]] = []
        self._has_duplicate = False

    def add_node(
        self, key: str, label: str | None = None, line: int | None = None, *, group: bool = False
    ) -> None:
        """A group is a box drawn around other nodes. It is a vertex only if it has an edge."""
        if key in self._labels and not self._has_duplicate:
            self._has_duplicate = True
            warn(
                f"nodes that share an id, such as {key!r}, are one vertex", self._source.name, line
            )
        self._labels.setdefault(key, label)
        if group:
            self._groups.add(key)

    def add_edge(self, u: str, v: str, weight: float = 1, line: int | None = None) -> None:
        self._edges.append((u, v, weight, line))

    def bare_groups(self) -> set[str]:
        """The groups that are no vertices."""
        return self._groups - {end for edge in self._edges for end in edge[:2]}

    def graph(self) -> Graph:
        """The vertices go by their labels if each has one of its own, and else by their ids."""
        dropped = self.bare_groups() if self._groups else set()
        labels = {key: label for key, label in self._labels.items() if key not in dropped}
        labels |= dict.fromkeys(self._undeclared())
        check_size(len(labels), 0)
        names = {key: label for key, label in labels.items() if label is not None}
        if len(set(names.values())) < len(labels):
            names = {key: key for key in labels}
        builder = GraphBuilder(self._source.name)
        for name in names.values():
            builder.add_vertex(name)
        for u, v, weight, _ in self._edges:
            builder.add_edge(names[u], names[v], weight)
        return builder.graph()

    def _undeclared(self) -> list[str]:
        declared = self._labels
        ends = [(end, edge[3]) for edge in self._edges for end in edge[:2] if end not in declared]
        if ends and declared:
            end, line = ends[0]
            warn(
                f"ends of edges that are not declared, such as {end!r}, are read as more vertices",
                self._source.name,
                line,
            )
        return [end for end, _ in ends]


def as_weight(value: object, default: float = 1) -> float:
    """The number that an attribute holds. Anything else counts as no weight at all."""
    if isinstance(value, str | int | float):
        try:
            return number if isfinite(number := float(value)) else default
        except (ValueError, OverflowError):
            pass
    return default


def use_declared_encoding(source: Source, name: str) -> None:
    """Believe the file, unless the user names an encoding or the bytes show that it is wrong."""
    start = source.start()
    if source.encoding or (not start.isascii() and _decodes(start, "utf-8")):
        return
    with suppress(LookupError, ValueError):
        name = codecs.lookup(name).name
        # What calls itself Latin-1 is often Windows-1252, which has all of its letters.
        name = "cp1252" if name == "iso8859-1" else name
        if (
            name not in ("ascii", "utf-8")
            and "<a>".encode(name) == b"<a>"
            and _decodes(start, name)
        ):
            source.encoding = name


def _decodes(start: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(start)
    except UnicodeError:
        return False
    return True

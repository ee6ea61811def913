"""DOT, the language of Graphviz. Vertices are named by their ids.

    graph {
        Oak -- Elm -- "Silver birch" [weight=2]
        Yew -- { Oak Elm }
    }

A few errors that Graphviz refuses are accepted, since their meaning is clear: `->` in a `graph`, a
spare semicolon, an attribute without a value, and a dot within a name.
"""

import re
from collections.abc import Collection, Hashable, Iterator
from itertools import pairwise, product
from math import isnan

from cnfkit.graphs.attributes import MISSING, as_weight
from cnfkit.graphs.graph import Graph, GraphBuilder, check_size
from cnfkit.graphs.read.formats.declarations import use_declared_encoding
from cnfkit.graphs.read.formats.dot_tokens import ID_KINDS, Tokens
from cnfkit.text.source import Source

MAX_DEPTH = 200

_Names = Collection[str]
_GRAPH_START = ("strict", "graph", "digraph")
_CHARSET = re.compile(r'\bcharset"?\s*=\s*"?([\w-]{1,20})')


def read(source: Source) -> Iterator[Graph]:
    if charset := _CHARSET.search(source.opening()):
        use_declared_encoding(source, charset[1].lower().replace("big-5", "big5"))
    tokens = Tokens(source)
    yield _Parser(tokens).graph()
    while (first := tokens.peek()) is not tokens.end:
        if first.text.lower() in _GRAPH_START:
            yield _Parser(tokens).graph()
        elif not tokens.accept(";"):
            fault = tokens.unexpected("nothing more after the graph's closing brace")
            if any(re.search("--|->|{", token.text) for token in iter(tokens.take, tokens.end)):
                raise fault
            source.warn("the text after the graph's closing brace is ignored", first.line)


class _Subgraph:
    """A subgraph with a name may be opened again, within the same parent, and keeps its members."""

    def __init__(self) -> None:
        self.members: dict[str, None] = {}
        self.named: dict[str, _Subgraph] = {}
        self.default_weights: dict[str, float] = {}  # Those that it sets, for "node" and "edge".


class _Block:
    """The vertices that one pair of braces mentions.

    They are numbered in this order: those of node statements, those of edges, those of subgraphs.
    """

    def __init__(self) -> None:
        self.nodes: list[str] = []
        self.ends: list[str] = []
        self.inner: dict[str, list[str]] = {}

    def vertices(self) -> dict[str, None]:
        inner = [vertex for vertices in self.inner.values() for vertex in vertices]
        return dict.fromkeys(self.nodes + self.ends + inner)


class _Parser:
    """Reads one graph."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        # Tails, heads, weight and key. They are expanded into edges only after the size check.
        self._joins: list[tuple[_Names, _Names, float, str | None]] = []
        self._vertex_weights: dict[Hashable, float] = {}
        self._defaults = {"node": MISSING, "edge": MISSING}
        self._edge_count = 0
        self._depth = 0

    def graph(self) -> Graph:
        tokens = self._tokens
        strict, directed = tokens.keyword("strict"), tokens.keyword("digraph")
        if not (directed or tokens.keyword("graph")):
            raise tokens.unexpected("'graph'")
        self._optional_name()
        builder = GraphBuilder(tokens.source)
        for vertex in self._block(_Subgraph()):
            builder.add_vertex(vertex)
        check_size(len(builder.numbers), 0)
        builder.vertex_weights = self._vertex_weights
        # An edge that comes again with the same key, or in a strict graph, is the same edge.
        merged: dict[Hashable, tuple[str, str, float]] = {}
        for tails, heads, weight, key in self._joins:
            for u, v in product(tails, heads):
                if strict or key is not None:
                    ends = (u, v) if directed or u < v else (v, u)
                    same = ends if strict else (ends, key)
                    if same not in merged or not isnan(weight):
                        merged[same] = u, v, weight
                else:
                    builder.add_edge(u, v, weight)
        for edge in merged.values():
            builder.add_edge(*edge)
        return builder.graph()

    def _block(self, subgraph: _Subgraph) -> dict[str, None]:
        """Reads from one brace to its match, and returns the vertices in between."""
        tokens, block = self._tokens, _Block()
        if self._depth > MAX_DEPTH:
            raise tokens.error(f"subgraphs are nested more than {MAX_DEPTH} deep", tokens.peek())
        self._depth += 1
        tokens.expect("{")
        outer = self._defaults
        while True:
            self._defaults = outer | subgraph.default_weights
            for names, attributes in tokens.take_simple_statements():
                for vertex in names:
                    self._mention(vertex)
                if len(names) == 2:
                    block.ends += names
                    self._join(names[:1], names[1:], attributes)
                else:
                    self._declare(block, names, attributes)
            if tokens.accept("}"):
                break
            if kind := tokens.keyword("graph", "node", "edge"):
                attributes = self._attributes()
                if "weight" in attributes:
                    subgraph.default_weights[kind] = as_weight(attributes["weight"])
            elif tokens.peek().kind in ID_KINDS or tokens.peek().text.lower() in ("subgraph", "{"):
                self._statement(block, subgraph)
            elif not tokens.accept(";"):
                raise tokens.unexpected("a statement or '}'")
        self._depth, self._defaults = self._depth - 1, outer
        vertices = block.vertices()
        subgraph.members |= vertices
        return vertices

    def _statement(self, block: _Block, parent: _Subgraph) -> None:
        """Reads a list of nodes, a subgraph, a chain of edges, or an attribute of the graph."""
        tokens = self._tokens
        name, mentioned, members = self._endpoint(parent)
        if name is None and tokens.accept("="):
            tokens.take_id()
            return
        chain = [members]
        while tokens.accept("--", "->"):
            block.ends += mentioned
            _, mentioned, members = self._endpoint(parent)
            chain.append(members)
        attributes = self._attributes()
        if len(chain) > 1:
            block.ends += mentioned
            for tails, heads in pairwise(chain):
                self._join(tails, heads, attributes)
        elif name is None:
            self._declare(block, mentioned, attributes)
        else:
            block.inner.setdefault(name, []).extend(mentioned)

    def _endpoint(self, parent: _Subgraph) -> tuple[str | None, _Names, _Names]:
        """Reads nodes or a subgraph: its name (None for nodes), the vertices here, all members."""
        tokens = self._tokens
        keyword = tokens.keyword("subgraph")
        if not keyword and tokens.peek().text != "{":
            nodes = [self._node()]
            while tokens.accept(","):
                nodes.append(self._node())
            return None, nodes, nodes
        name = self._optional_name() if keyword else ""
        subgraph = parent.named.setdefault(name, _Subgraph()) if name else _Subgraph()
        return name, self._block(subgraph), subgraph.members

    def _declare(self, block: _Block, nodes: _Names, listed: dict[str, str]) -> None:
        block.nodes += nodes
        if "weight" in listed:
            self._vertex_weights |= dict.fromkeys(nodes, as_weight(listed["weight"]))

    def _join(self, tails: _Names, heads: _Names, listed: dict[str, str]) -> None:
        if count := len(tails) * len(heads):
            self._edge_count += count
            if count > 1:
                check_size(0, self._edge_count)
            weight = as_weight(listed.get("weight"), self._defaults["edge"])
            self._joins.append((tuple(tails), tuple(heads), weight, listed.get("key")))

    def _node(self) -> str:
        name = self._tokens.take_vertex()
        while self._tokens.accept(":"):  # A port is a place on the node's outline.
            self._tokens.take_id()
        self._mention(name)
        return name

    def _mention(self, vertex: str) -> None:
        """A default holds for the vertices that are first mentioned after it."""
        self._vertex_weights.setdefault(vertex, self._defaults["node"])

    def _optional_name(self) -> str:
        return self._tokens.take_id() if self._tokens.peek().kind in ID_KINDS else ""

    def _attributes(self) -> dict[str, str]:
        tokens, attributes = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                if not tokens.accept(",", ";"):
                    name = tokens.take_id()
                    if tokens.accept("="):
                        attributes[name] = tokens.take_id()
        return attributes

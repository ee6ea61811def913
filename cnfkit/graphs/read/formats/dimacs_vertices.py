"""The lines of DIMACS that are about a vertex: its weight, and in COLOR02 its allowed colours.

    n 1 7
    f 1 2 3 5

A vertex without an `n` line weighs 1. Some collections write `v` for `n`.
"""

import re
from dataclasses import replace
from math import isfinite

import numpy as np

from cnfkit.graphs.attributes import as_weight
from cnfkit.graphs.graph import Graph
from cnfkit.text.source import Source, quoted

_COLOR = re.compile(rb"0*[1-9][0-9]{0,8}")
_COMMENT = re.compile(rb"\s[c#%]")


class VertexLines:
    """Collects the lines, which may come before the number of vertices is known."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._weights: list[tuple[int, int, bytes]] = []  # Line, vertex and weight.
        self._lists: list[tuple[int, list[int]]] = []  # Line; and the vertex with its colours.
        self._has_geometry = False
        self._notice: str | None = None

    def take(self, number: int, line: bytes) -> bool:
        """Returns whether it is such a line."""
        if line[:1] not in b"nvfdNVFD" or not line[1:2].isspace():
            return False
        kind, *words = _COMMENT.split(line, maxsplit=1)[0].lower().split()
        if kind == b"f":
            if len(words) < 2 or not all(map(_COLOR.fullmatch, words)):
                fault = f"expected 'f VERTEX COLOURS', each from 1, but found {quoted(line)}"
                raise self._source.error(fault, number)
            self._lists.append((number, list(map(int, words))))
        elif kind == b"d":  # It makes the `v` lines coordinates.
            self._has_geometry = True
        elif len(words) < 2 or words[1] in (b"s", b"t"):  # The source and the sink of a flow.
            pass
        elif kind == b"n" or (len(words) == 2 and not self._has_geometry):
            vertex = int(words[0]) if words[0].isdigit() and len(words[0]) < 19 else -1
            self._weights.append((number, vertex, words[1]))
            if kind == b"n" and vertex >= 0 and words[1] != b"1" and not self._notice:
                ignored = self._source.error("the weights in the 'n' lines are ignored", number)
                self._notice = str(ignored)
        return True

    def attach_to(self, graph: Graph) -> None:
        allowed: dict[int, list[int]] = {}
        for line, (vertex, *colors) in self._lists:
            if vertex > graph.order:
                raise self._source.error(self._outside(graph), line)
            allowed.setdefault(vertex - 1, []).extend(colors)
        weights, fault = dict[int, float](), None
        for line, vertex, text in self._weights:
            if not 1 <= vertex <= graph.order:
                fault = fault or self._source.error(self._outside(graph), line)
            elif not isfinite(weight := as_weight(text)):
                fault = fault or self._source.error(f"{quoted(text)} is not a weight", line)
            elif weights.setdefault(vertex - 1, weight) != weight:
                fault = fault or self._source.error(f"vertex {vertex} has a second weight", line)
        by_vertex = None
        if weights:
            by_vertex = np.ones(graph.order)
            by_vertex[list(weights)] = list(weights.values())
        graph.attributes = replace(
            graph.attributes,
            vertex_weights=by_vertex,
            fault=fault,
            notice=self._notice,
            allowed=allowed,
        )

    @staticmethod
    def _outside(graph: Graph) -> str:
        return f"there is no such vertex; the 'p' line says that they run from 1 to {graph.order}"

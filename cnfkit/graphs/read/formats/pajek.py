"""Pajek networks and projects. Vertices are named by their labels if all have distinct ones.

*Vertices 3
1 "Oak"
2 "Elm"
3 "Silver birch"
*Edges
1 2 2.5
*Arcslist
3 1 2
"""

import re
from array import array
from collections.abc import Iterator
from itertools import takewhile
from math import isfinite
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.attributes import MISSING, as_weight
from cnfkit.graphs.graph import Graph, check_size, simple_graph
from cnfkit.support.wording import counted
from cnfkit.text.source import Source, quoted

_PAIRS = ("edges", "arcs", "links")
_LISTS = ("edgeslist", "arcslist")
# Data about the vertices. Each may have a *Vertices line of its own.
_VERTEX_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_HEADING = re.compile(r"\*\s*([A-Za-z]*)(.*)")
_FIELD = re.compile(r'"([^"]*(?:"(?=\S)[^"]*)*)"?|(\S+)')
_RELATION = re.compile(r"\s*:\s*([0-9]+)")
_COUNT = re.compile(r"[0-9]{1,18}")
_TIMES = re.compile(r"\[[0-9][-0-9,* ]*\]")


class _Section(NamedTuple):
    kind: str
    arguments: str
    line: int
    rows: list[tuple[int, str]]

    def counts(self) -> list[int]:
        """The numbers that follow the heading."""
        return [int(word) for word in takewhile(_COUNT.fullmatch, self.arguments.split())]


def read(source: Source) -> Iterator[Graph]:
    networks: list[list[_Section]] = []
    previous = ""
    for section in _sections(source):
        if section.kind == "vertices":
            if previous not in _VERTEX_DATA:
                networks.append([section])
            elif previous == "vector" and networks:
                networks[-1].append(section._replace(kind="vector"))
        elif section.kind in (*_PAIRS, *_LISTS, "matrix"):
            if not networks or previous == "network":
                raise source.error("expected *Vertices before the edges", section.line)
            networks[-1].append(section)
        elif section.kind not in ("network", "description", *_VERTEX_DATA):
            raise source.error(f"the Pajek section *{section.kind[:40]} is not read", section.line)
        previous = "" if section.rows and section.kind in _VERTEX_DATA else section.kind
    if not networks:
        raise source.error("this Pajek file holds no network")
    for vertices, *sections in networks:
        edges = [section for section in sections if section.kind != "vector"]
        vectors = [section for section in sections if section.kind == "vector"]
        yield _Network(vertices, source).graph(edges, vectors)


def _sections(source: Source) -> list[_Section]:
    sections: list[_Section] = []
    for line, text in enumerate(map(str.strip, source.text().split("\n")), 1):
        if not text or text[0] in "%#":
            continue
        if heading := _HEADING.match(text):
            sections.append(_Section(heading[1].lower(), heading[2], line, []))
        elif sections:
            sections[-1].rows.append((line, text))
        else:
            source.warn(f"{quoted(text.encode())} is skipped, as a title", line)
    return sections


def _fields(text: str) -> list[str]:
    if '"' not in text:
        return text.split()
    return [in_quotes or bare for in_quotes, bare in _FIELD.findall(text)]


class _Network:
    def __init__(self, vertices: _Section, source: Source) -> None:
        self._source = source
        self._heading = vertices
        counts = vertices.counts() or [len(vertices.rows)]
        self._order = counts[0]
        # In a two-mode network, this many vertices come first, and make up one side.
        self._first_side = counts[1] if len(counts) > 1 and 0 < counts[1] < counts[0] else 0
        check_size(self._order, 0)
        self._numbers: dict[str, int] = {}
        self._names = self._read_vertices(vertices.rows)
        self._ends, self._lines, self._weights = array("i"), array("i"), array("d")
        self._relations: set[str] = set()

    def graph(self, sections: list[_Section], vectors: list[_Section]) -> Graph:
        """A project's vector gives the weights of the vertices, if it is the only one."""
        for section in sections:
            if section.rows and (relation := _RELATION.match(section.arguments)):
                self._relations.add(relation[1])
            if section.kind == "matrix":
                self._read_matrix(section)
            else:
                self._read_edges(section)
        pairs = np.array(self._ends).reshape(-1, 2)
        lines = np.array(self._lines)
        if self._first_side:
            within = (pairs[:, 0] < self._first_side) == (pairs[:, 1] < self._first_side)
            if within.any():
                line = int(lines[within.argmax()])
                self._source.warn("the network has two modes, but this edge stays within one", line)
        self._warn_of_ignored(sections)
        rows = vectors[0].rows if len(vectors) == 1 else []
        vector = [as_weight(text) for _, text in rows] if len(rows) == self._order else []
        return simple_graph(
            self._order,
            pairs,
            self._names,
            self._source.name,
            weights=self._weights,
            vertex_weights=vector,
            lines=lines,
        )

    def _read_vertices(self, rows: list[tuple[int, str]]) -> list[str] | None:
        """Returns the names. If each vertex has a line, their ids need not be 1, 2, 3, ..."""
        labels: dict[str, str] = {}
        for line, text in rows:
            key, label, *_ = *_fields(text), ""
            if key in labels:
                raise self._source.error(f"vertex {quoted(key.encode())} has a second line", line)
            if len(labels) == self._order:
                promised = counted(self._order, "vertex", "vertices")
                raise self._source.error(f"expected *Edges or *Arcs after {promised}", line)
            labels[key] = label.replace("&#34;", '"')  # That is how igraph writes a quote.
        keys = None
        if len(labels) == self._order and not all(map(self._is_number, labels)):
            keys = list(labels)
            self._numbers = {key: number for number, key in enumerate(keys)}
        self._has_own_ids = keys is not None
        named = {
            self._vertex(key, line): label
            for (line, _), (key, label) in zip(rows, labels.items(), strict=True)
        }
        if len(set(named.values()) - {""}) < self._order:
            return keys
        names = [named[number] for number in range(self._order)]
        # Some programs write labels in place of ids. A label that is a number would be ambiguous.
        if not any(name.isdigit() for name in names):
            self._numbers = {name: number for number, name in enumerate(names)} | self._numbers
        return names

    def _read_edges(self, section: _Section) -> None:
        for line, text in section.rows:
            fields = _fields(text)
            if fields[0].endswith(":"):
                self._relations.add(fields.pop(0)[:-1])
            if len(fields) < (1 if section.kind in _LISTS else 2):
                raise self._source.error("an edge needs two vertices", line)
            u = self._vertex(fields[0], line)
            if section.kind in _PAIRS:
                # A word in the weight's place begins the edge's style, as in `c Blue`.
                weight = MISSING if len(fields) < 3 or fields[2].isalpha() else as_weight(fields[2])
                self._add(u, self._vertex(fields[1], line), weight, line)
                continue
            for field in fields[1:]:  # In a signed network, a minus marks a weight of -1.
                weight = -1 if field.startswith("-") else MISSING
                self._add(u, self._vertex(field.removeprefix("-"), line), weight, line)
        promised = section.counts()
        if section.kind in _PAIRS and promised and promised[0] > len(section.rows):
            found = f"{promised[0]:,} edges are promised, but {len(section.rows):,} follow"
            self._source.warn(f"{found}; is the file cut short?", section.line)

    def _read_matrix(self, section: _Section) -> None:
        """In a two-mode matrix, the rows are one side's vertices and the columns the other's."""
        size = sum(len(text.split()) for _, text in section.rows)
        offset = 0 if size == self._order**2 else self._first_side
        height, width = offset or self._order, self._order - offset
        if size != height * width:
            fault = f"the matrix should have {height:,} by {width:,} entries, but has {size:,}"
            raise self._source.error(fault, section.line)
        entries = ((line, word) for line, text in section.rows for word in text.split())
        for place, (line, word) in enumerate(entries):
            if word != "0" and (weight := as_weight(word)):
                if not isfinite(weight):
                    raise self._source.error(f"{quoted(word.encode())} is not a number", line)
                self._add(place // width, offset + place % width, weight, line)

    def _add(self, u: int, v: int, weight: float, line: int) -> None:
        self._ends.extend((u, v))
        self._weights.append(weight)
        self._lines.append(line)

    def _is_number(self, key: str) -> bool:
        return bool(_COUNT.fullmatch(key)) and 1 <= int(key) <= self._order

    def _vertex(self, key: str, line: int) -> int:
        if key not in self._numbers:
            if self._has_own_ids or not self._is_number(key):
                known = "under *Vertices" if self._has_own_ids else f"in 1..{self._order}"
                raise self._source.error(f"vertex {quoted(key.encode())} is not {known}", line)
            self._numbers[key] = int(key) - 1
        return self._numbers[key]

    def _warn_of_ignored(self, sections: list[_Section]) -> None:
        if not sections:
            self._source.warn(
                "no *Edges or *Arcs follow; is the file cut short?", self._heading.line
            )
        if len(self._relations) > 1:
            self._source.warn(f"its {len(self._relations):,} relations are read as one graph")
        rows = (text for section in [self._heading, *sections] for _, text in section.rows)
        if any(text[-1] == "]" and _TIMES.fullmatch(text, text.rfind("[")) for text in rows):
            self._source.warn(
                "time is ignored: the graph has every vertex and edge that ever exists"
            )

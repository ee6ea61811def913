"""GML. Vertices are named by their labels if all have distinct ones, and otherwise by their ids.

graph [
  node [ id 1 label "Oak" ]
  node [ id 2 label "Elm" ]
  edge [ source 1 target 2 weight 2.5 ]
]
"""

import re
import sys
from collections.abc import Iterator
from html.entities import name2codepoint
from typing import NamedTuple

from cnfkit.graphs.attributes import as_weight
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.formats.declarations import DeclaredGraph
from cnfkit.support.digits import as_float
from cnfkit.support.errors import InputError
from cnfkit.text.source import Source, quoted

# Matches a key with its value, a closing bracket, or a syntax error. %s is a string's pattern.
_ITEM = r"""(?x)
    \s* (?: \#.* \s* )*
    (?: (?P<key> [^\W\d] [\w.:-]* ) (?= [\s\["] ) \s* (?: \#.*\n \s* )*
        (?P<value> \[ | %s | [^\s\[\]"\#]+ )
      | (?P<other> \] | \S+ | \Z ) )
"""
_STANDARD = re.compile(_ITEM % r'"[^"]*"')
_WITH_ESCAPED_QUOTES = re.compile(_ITEM % r'"[^"\\]* (?: \\[\s\S] [^"\\]* )*"')
_INTEGER = re.compile(r"[+-]?[0-9]{1,500}")
_REAL = re.compile(r"[+-]?([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9a-fA-F]{1,6})|(\w+));")


class _Record(NamedTuple):
    """A `key [ ... ]` block. Its `values` are unparsed text, each with its key."""

    key: str
    line: int
    values: list[tuple[str, str]]
    records: list["_Record"]

    def find(self, key: str) -> list["_Record"]:
        return [record for record in self.records if record.key.lower() == key]

    def get(self, key: str) -> list[str | float]:
        return [_value(text) for name, text in self.values if name == key]

    def weight(self, *keys: str) -> float:
        return as_weight(next((value for key in keys for value in self.get(key)), None))

    def required(self, key: str, source: Source) -> str | float:
        if len(found := set(self.get(key))) != 1:
            amount = "more than one" if found else "no"
            raise source.error(f"the {self.key} has {amount} {key}", self.line)
        return found.pop()


def read(source: Source) -> Iterator[Graph]:
    text = source.text()
    try:
        top = _parse(text, _STANDARD, source)
    except InputError:
        if '\\"' not in text:
            raise
        top = _parse(text, _WITH_ESCAPED_QUOTES, source)
    if stray := top.find("node") + top.find("edge"):
        raise source.error(f"the {stray[0].key} stands outside any graph [ ... ]", stray[0].line)
    if not top.find("graph"):
        raise source.error("this is not valid GML: it has no graph [ ... ]")
    for record in top.find("graph"):
        yield _graph(record, source)


def _graph(top: _Record, source: Source) -> Graph:
    for record in [top, *top.records]:
        for inner in record.find("graph") + ([] if record is top else record.find("edge")):
            if inner.find("node") or inner.get("target"):
                raise source.error(f"a {inner.key} within a {record.key} is not read", inner.line)
    graph = DeclaredGraph(source)
    keys: dict[str | float, str] = {}  # An edge may spell the id 1 as 1.0 or as "1".
    for node in top.find("node"):
        key = node.required("id", source)
        keys[key] = keys[str(key)] = keys.get(key, str(key))
        label = next(map(str, node.get("label")), None)
        group, weight = node.get("isGroup") == [1], node.weight("weight", "Weight")
        graph.add_node(keys[key], label, node.line, group=group, weight=weight)
    for edge in top.find("edge"):
        ends = []
        for end in edge.required("source", source), edge.required("target", source):
            if keys and end not in keys and str(end) not in keys:
                raise source.error(f"no node has the id {quoted(str(end).encode())}", edge.line)
            ends.append(keys.get(end, str(end)))
        # Gephi, and Newman's collection of networks, call the weight `value`.
        graph.add_edge(ends[0], ends[1], edge.weight("weight", "Weight", "value"), edge.line)
    return graph.graph()


def _parse(text: str, items: re.Pattern[str], source: Source) -> _Record:
    path = [_Record("", 1, [], [])]
    line, counted_to = 1, 0
    for item in items.finditer(text):
        key, value, other = item.groups()
        if value == "[":
            line += text.count("\n", counted_to, item.start("key"))
            counted_to = item.start("key")
            record = _Record(key, line, [], [])
            path[-1].records.append(record)
            path.append(record)
        elif value:
            path[-1].values.append((key, value))
        elif other == "]" and len(path) > 1:
            path.pop()
        elif other:
            line += text.count("\n", counted_to, item.end())
            fault = f"expected a key and its value at {quoted(other.encode())}"
            raise source.error(f"this is not valid GML: {fault}", line)
    if len(path) > 1:
        fault = f"'{path[-1].key} [' is never closed; is the file cut short?"
        raise source.error(f"this is not valid GML: {fault}", path[-1].line)
    return path[0]


def _value(text: str) -> str | float:
    if text[0] != '"':
        if _INTEGER.fullmatch(text):
            return int(text)
        return as_float(text) if _REAL.fullmatch(text) else text
    if "\n" in text:
        text = " ".join(line.strip() for line in text.split("\n"))
    return _ENTITY.sub(_character, text[1:-1].replace('\\"', '"'))


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    code = name2codepoint.get(name) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    if code is None or code > sys.maxunicode or 0xD800 <= code < 0xE000:
        return entity[0]
    return chr(code)

"""The Trivial Graph Format: vertices with their labels, a line `#`, and edges.

1 Oak
2 Elm
#
1 2 a label of the edge
"""

import numpy as np

from cnfkit.graphs.graph import GraphBuilder
from cnfkit.graphs.read.tables.fit import Fit, FormatMismatch, Hints, shown
from cnfkit.tables.table import Table


def fit(table: Table, hints: Hints) -> Fit:
    first = table.lines[0]
    rules = [row.line for row in table.comments if row.cells == ["#"] and row.line > first]
    if len(rules) != 1:
        raise FormatMismatch("expected one line '#' between the vertices and the edges", table)
    split = int(table.lines.searchsorted(rules[0]))
    vertices, edges = table[:split], table[split:]
    declared = table.texts.among(vertices.column(0))
    if declared.sum() < len(vertices) or (vertices.width < 2 and not hints.format):
        raise FormatMismatch("expected a line 'ID LABEL' for each vertex", table)
    ends = np.stack([edges.column(0), edges.column(1)], axis=1)
    if (unknown := ~declared[ends].all(axis=1)).any():
        row = int(unknown.argmax())
        damaged = 2 * unknown.sum() < len(edges) and table.texts.words[vertices.column(1)].all()
        message = f"{shown(edges, row)} does not join two of the vertices above the '#'"
        raise FormatMismatch(message, edges, row, damaged=bool(damaged))
    keys, seconds = vertices.column(0), vertices.column(1)
    if not hints.format and 2 * (declared[seconds] & (seconds != keys)).sum() > len(vertices):
        raise FormatMismatch("the lines above the '#' are edges", table)
    builder, labels = GraphBuilder(table.source), {}
    for _, (key, *label) in vertices.rows():
        builder.add_vertex(key)
        labels[key] = " ".join(label)
    weights = table.texts.numbers[edges.column(2)]  # A label that is a number.
    for (u, v), weight in zip(ends.tolist(), weights.tolist(), strict=True):
        builder.add_edge(table.texts[u], table.texts[v], weight)
    return Fit(builder.graph(labels))

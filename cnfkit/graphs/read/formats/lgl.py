"""The format of the Large Graph Layout: `#` and a vertex, then a line for each neighbour.

# Oak
Elm 0.5
Ash 2
# Elm
Ash 1
"""

import numpy as np

from cnfkit.graphs.graph import GraphBuilder
from cnfkit.graphs.read.tables.fit import Fit, FormatMismatch, Hints
from cnfkit.tables.table import Table


def fit(table: Table, hints: Hints) -> Fit:
    heads = table.comments
    names = [row.cells[1] for row in heads if len(row.cells) == 2 and row.cells[0] == "#"]
    if not names or len(set(names)) < len(heads) or heads[0].line > table.lines[0]:
        raise FormatMismatch("expected a line '# VERTEX' above each list of neighbours", table)
    if table.width > 2 or table.texts.words[table.column(1)].any():
        raise FormatMismatch("expected a neighbour on each line, and perhaps a weight", table)
    listed = table.texts.of(table.column(0))
    recur = not set(names).isdisjoint(listed)
    if not (hints.format or (recur and len(heads) > 1) or (table.width == 1 and len(heads) > 1)):
        raise FormatMismatch("its lines with '#' are only comments", table)
    builder = GraphBuilder(table.source)
    owners = np.searchsorted([row.line for row in heads], table.lines) - 1
    weights = table.texts.numbers[table.column(1)].tolist()
    for name in names:
        builder.add_vertex(name)
    for owner, neighbour, weight in zip(owners.tolist(), listed, weights, strict=True):
        builder.add_edge(names[owner], neighbour, weight)
    return Fit(builder.graph())

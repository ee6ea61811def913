"""A table's column of weights."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.attributes import UNREADABLE, Floats
from cnfkit.graphs.graph import Graph
from cnfkit.support.errors import InputError
from cnfkit.tables.cells import amounts, tick
from cnfkit.tables.table import Table

_LONGEST_SHOWN = 40


class WeightColumn(NamedTuple):
    """The `doubt` and the `fault` are held back, since many problems use no weights."""

    values: Floats
    doubt: str | None = None
    fault: InputError | None = None

    def noted_in(self, graph: Graph) -> Graph:
        graph.attributes = replace(graph.attributes, doubt=self.doubt, arc_fault=self.fault)
        return graph


def weights_in(table: Table, column: int | None) -> WeightColumn:
    """`true` and `false` weigh 1 and 0."""
    if column is None:
        return WeightColumn(np.full(len(table), np.nan))
    cells, texts = table.column(column), table.texts
    values, used = texts.numbers.copy(), np.flatnonzero(texts.among(cells))
    doubt = fault = None
    if any(texts.words[cell] or "," in texts[cell] for cell in used.tolist()):
        values[used], unclear = amounts(texts.of(used))
        if unclear:
            doubt = str(table.error(unclear[1], int((cells == used[unclear[0]]).argmax())))
    for cell in used[np.isnan(values[used])].tolist():
        flag = (
            tick(texts[cell]) if texts[cell].casefold() in ("true", "false", "yes", "no") else None
        )
        values[cell] = UNREADABLE if flag is None else flag
    if (faulty := np.isinf(values[cells])).any():
        text = texts[cells[faulty.argmax()]][:_LONGEST_SHOWN]
        message = f"the weight {text!r} in column {column + 1} is not a finite number"
        fault = table.error(message, int(faulty.argmax()))
    return WeightColumn(values[cells], doubt, fault)

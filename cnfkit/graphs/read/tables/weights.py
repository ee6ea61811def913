"""A table's column of weights."""

import re
from dataclasses import replace

import numpy as np

from cnfkit.graphs.attributes import UNREADABLE, Floats
from cnfkit.graphs.graph import Graph
from cnfkit.text.table import Table

_FLAGS = {"true": 1, "yes": 1, "false": 0, "no": 0}
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def weights_in(table: Table, column: int) -> Floats:
    cells, texts = table.column(column), table.texts
    values = np.where(texts.words, UNREADABLE, texts.numbers)
    for cell in np.flatnonzero(texts.among(cells) & texts.words)[:10].tolist():
        values[cell] = _FLAGS.get(texts[cell].casefold(), UNREADABLE)
    return np.asarray(values[cells])


def doubt_of_commas(table: Table, column: int) -> str | None:
    """A warning, if every comma in the column may as well separate thousands."""
    unusual = table.texts.among(table.column(column)) & (table.texts.wholes < 0)
    commas = [text for text in table.texts.of(np.flatnonzero(unusual)) if "," in text]
    if not (commas and all(map(_THOUSANDS.fullmatch, commas))):
        return None
    row = int((table.column(column) == table.texts.index(commas[0])).argmax())
    return str(
        table.error(f"the comma in the weight {commas[0]!r} is read as a decimal point", row)
    )


def note_doubt_of_commas(graph: Graph, table: Table, column: int | None) -> None:
    if column is not None:
        graph.attributes = replace(graph.attributes, doubt=doubt_of_commas(table, column))

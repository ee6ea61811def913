"""KONECT: an edge a line, perhaps with a weight and a time, below the kind and the counts.

    % bip unweighted
    % 3 2 2
    1 1
    1 2
    2 1

The counts are of the edges, the left vertices and the right ones. In the kind `bip`, the two
columns are different sides. In `sym` and `asym` they are not.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cnfkit.graphs.graph import Graph, check_size
from cnfkit.graphs.read.formats.bipartite import named, two_sided
from cnfkit.graphs.read.tables.fit import shown
from cnfkit.graphs.read.tables.vertices import graph_of_cells
from cnfkit.tables.files import read_table
from cnfkit.text.source import Source

_HEADER = re.compile(
    r"\s*%[ \t]*(sym|asym|bip)\b(.*)\s*(?:%[ \t]*([0-9]{1,18}(?:[ \t]+[0-9]{1,18}){0,2})[ \t]*\n)?"
)


def read(source: Source) -> Iterator[Graph]:
    header = _HEADER.match(source.opening())
    kind, weighting, counts = header.groups("") if header else ("sym", "", "")
    size, left, right = [*map(int, counts.split()), 0, 0, 0][:3]
    check_size(left + right if kind == "bip" else left, size // 2)
    table = read_table(source)
    if not len(table) and not left:
        raise source.error("it has no edges; is it empty?")
    cells = np.stack([table.column(0), table.column(1)], axis=1)
    ends = table.texts.wholes[cells]
    if (faulty := (ends < 0).any(axis=1)).any():
        row = int(faulty.argmax())
        raise table.error(f"expected two vertex numbers, but found {shown(table, row)}", row)
    weights = table.texts.numbers[table.column(2)]
    # Where an edge has a multiplicity, the count may include it.
    if len(table) < size and size not in (np.nansum(weights), 2 * len(table)):
        table.warn(f"it lists {len(table):,} edges, but its header says {size:,}; is it cut short?")
    if "dynamic" in weighting and (weights < 0).any():
        table.warn(
            "an edge that is removed later is read all the same", int((weights < 0).argmax())
        )
    if kind == "bip":
        sides = [
            _numbers(column, count) for column, count in zip(ends.T, (left, right), strict=True)
        ]
        check_size(sum(map(len, sides)), 0)
        pairs = np.stack([sides[0].searchsorted(ends[:, 0]), sides[1].searchsorted(ends[:, 1])], 1)
        names = named("left", sides[0].tolist()), named("right", sides[1].tolist())
        graph = two_sided(*names, pairs, source.name, weights)
    else:
        unseen = _numbers(ends.ravel(), left).tolist()
        graph = graph_of_cells(
            table, cells.ravel(), cells, unseen=unseen, weights=weights, lines=table.lines
        )
    # KONECT's word for unweighted edges that may be repeated is "positive".
    counting = not {"positive", "multiple"}.isdisjoint(weighting.split())
    graph.attributes = replace(graph.attributes, weights_count=counting)
    yield graph


def _numbers(seen: np.ndarray, count: int) -> np.ndarray:
    """The vertices of a side: 1 to its count if that covers those seen, or else only those."""
    seen = np.unique(seen)
    return np.arange(1, count + 1) if ((seen >= 1) & (seen <= count)).all() else seen

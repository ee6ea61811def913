"""From the cells that name vertices to a graph."""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.graphs.graph import Graph, check_size, simple_graph
from cnfkit.tables.cells import folded
from cnfkit.tables.table import EMPTY, Cells, Table

_AS_A_FLOAT = re.compile(r"-?[0-9]+([.,]0+|(\.[0-9]+)?e\+[0-9]+)?", re.IGNORECASE)


def graph_of_cells(
    table: Table,
    vertices: Cells,
    edges: Cells,
    *,
    unseen: Iterable[int] = (),
    weights: ArrayLike = (),
    lines: NDArray[np.intp] | None = None,
) -> Graph:
    """`vertices` has every cell that names one, as they stand in the file, and `edges` has pairs.

    `unseen` adds numbered vertices. If all names are whole numbers, the vertices come in that
    order, and otherwise as they first appear.
    """
    texts = table.texts
    first = np.full(len(texts), len(vertices))
    np.minimum.at(first, vertices, np.arange(len(vertices)))
    first[EMPTY] = len(vertices)
    cells = np.flatnonzero(first < len(vertices))
    cells = cells[first[cells].argsort()]
    check_size(len(cells), 0)
    spelt = _one_spelling(table, cells)
    names = list(dict.fromkeys(spelt))
    if unseen:
        seen = set(texts.numbers[cells].tolist())
        names += [str(number) for number in unseen if number not in seen]
    if all(name.isascii() and name.isdigit() and len(name) <= 18 for name in names):
        names.sort(key=int)
    _warn_of_near_twins(table, names)
    number = {name: index for index, name in enumerate(names)}
    vertex_of = np.zeros(len(texts), dtype=np.int32)
    vertex_of[cells] = [number[name] for name in spelt]
    return simple_graph(
        len(names), vertex_of[edges], names, table.source, weights=weights, lines=lines
    )


def _one_spelling(table: Table, cells: NDArray[np.intp]) -> list[str]:
    """pandas writes 2 as 2.0 in a column that has a gap, and NumPy writes it as 2.000e+00."""
    names, values = table.texts.of(cells), table.texts.numbers[cells]
    plain = table.texts.wholes[cells] >= 0
    if plain.all() or not ((values == values.round()) & (abs(values) < 2**53)).all():
        return names
    others = table.texts.of(cells[~plain])
    if not all(_AS_A_FLOAT.fullmatch(name) and (plain.any() or "+" in name) for name in others):
        return names
    return [
        name if keep else str(int(v)) for name, keep, v in zip(names, plain, values, strict=True)
    ]


def _warn_of_near_twins(table: Table, names: list[str]) -> None:
    """Names such as `Maths` and `maths`, or `7` and `007`, are likely meant to be one."""
    seen: dict[str, str] = {}
    for name in names:
        key = name.lstrip("0") if name.isdigit() else folded(name).rstrip(".")
        if seen.setdefault(key, name) != name and (len(name) > 2 or name.isdigit()):
            table.warn(f"{seen[key]!r} and {name!r} are read as two vertices")
            return

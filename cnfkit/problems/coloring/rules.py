"""What a colouring must meet beyond the edges: lists of allowed colours, and a size of class."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.literals import Bits
from cnfkit.core.problem import require
from cnfkit.graphs.algorithms.greedy_coloring import Colors, color_count
from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import distinct
from cnfkit.support.errors import CheckError, InputError
from cnfkit.support.registry import unknown_name

# For some vertices, a colour or a collection of colours. A colour is a number from 1, or a name.
Allowed: TypeAlias = Mapping[Any, Any]
Label: TypeAlias = int | str

MAX_COLOR = 10**9


@dataclass(frozen=True)
class Rules:
    """Colours count from 0 here. If they have `names`, there are no others."""

    graph: Graph
    lists: Mapping[int, frozenset[int]]
    names: Sequence[str] | None
    size: int | None

    @classmethod
    def of(
        cls, graph: Graph, allowed: Allowed | None, palette: Sequence[str] | None, size: int | None
    ) -> "Rules":
        """A vertex with a list both in `allowed` and in the graph's file must meet both."""
        if size is not None and not (isinstance(size, Integral) and size >= 1):
            raise InputError("the size of a class must be a whole number from 1 up")
        given = {graph.number_of(name): _labels(value) for name, value in (allowed or {}).items()}
        labels = list(dict.fromkeys(label for row in given.values() for label in row))
        if palette is None and all(isinstance(label, Integral) for label in labels):
            names, number = None, {label: int(label) - 1 for label in labels}
            if not all(0 <= color < MAX_COLOR for color in number.values()):
                raise InputError(f"colours are numbers from 1 to {MAX_COLOR:,}, or else names")
        elif graph.attributes.allowed:
            raise InputError(
                "its 'f' lines number the colours, so they cannot have names", graph.origin.source
            )
        else:
            names = list(dict.fromkeys(map(str, labels if palette is None else _labels(palette))))
            places = {name: place for place, name in enumerate(names)}
            for label in (label for label in labels if str(label) not in places):
                raise InputError(unknown_name("colour", str(label), names))
            number = {label: places[str(label)] for label in labels}
        lists = {vertex: frozenset(map(number.__getitem__, row)) for vertex, row in given.items()}
        for vertex, row in graph.attributes.allowed.items():
            own = frozenset(color - 1 for color in row)
            lists[vertex] = lists.get(vertex, own) & own
        return cls(graph, dict(sorted(lists.items())), names, size and int(size))

    @property
    def are_plain(self) -> bool:
        return self.interchangeable and self.size is None

    @property
    def interchangeable(self) -> bool:
        """Whether there is no end of colours, and each is as good as any other."""
        return not self.lists and self.names is None

    @property
    def counts_highest(self) -> bool:
        """Where lists give meaning to the numbers, k colours are those from 1 to k."""
        return bool(self.lists) and self.names is None

    def value(self, colors: Colors) -> int:
        return color_count(colors) if self.counts_highest else len(distinct(colors))

    def label(self, color: int) -> Label:
        return color + 1 if self.names is None else self.names[color]

    def colors_of(self, labels: Iterable[Any]) -> Colors:
        """Raises CheckError if a label is not a colour."""
        if self.names is None:
            colors = np.array(list(labels), dtype=np.intp) - 1
        else:
            places = {name: place for place, name in enumerate(self.names)}
            colors = np.array([places.get(label, -1) for label in labels], dtype=np.intp)
        require((colors >= 0).all(), "a vertex has no colour")
        return colors

    def as_allowed(self) -> dict[str, list[Label]]:
        names = self.graph.names
        return {names[v]: list(map(self.label, sorted(row))) for v, row in self.lists.items()}

    def check(self, colors: Colors, k: int | None) -> None:
        if self.names is None:
            require(k is None or color_count(colors) <= k, f"a colour is not in 1..{k}")
        else:
            require(k is None or self.value(colors) <= k, f"there are more than {k} colours")
        for vertex, row in self.lists.items():
            if (color := int(colors[vertex])) not in row:
                name = self.graph.names[vertex]
                raise CheckError(f"{name!r} may not have the colour {self.label(color)}")
        if self.size is not None:
            largest = np.unique(colors, return_counts=True)[1].max(initial=0)
            require(largest <= self.size, f"more than {self.size} vertices have one colour")

    def palette(self, k: int | None) -> Colors:
        """Colours that are enough to reach k, if any are.

        Among the first few, a free vertex always finds one that is neither full nor a neighbour's.
        """
        if self.names is not None:
            return np.arange(len(self.names))
        order = self.graph.order
        first = min(order, self.graph.max_degree + 1 + (order - 1) // (self.size or order or 1))
        useful = set(range(first * (len(self.lists) < order))).union(*self.lists.values())
        return np.array(sorted(c for c in useful if k is None or c < k), dtype=np.intp)

    def table(self, palette: Colors) -> tuple[NDArray[np.int32], Bits]:
        """Each distinct list as a row over the palette, and each vertex's row. Row 0 is free."""
        distinct = {row: place for place, row in enumerate(dict.fromkeys(self.lists.values()), 1)}
        columns = {color: column for column, color in enumerate(palette.tolist())}
        table = np.zeros((len(distinct) + 1, len(palette)), dtype=np.bool_)
        table[0] = True
        for row, place in distinct.items():
            table[place, [columns[color] for color in row if color in columns]] = True
        row_of = np.zeros(self.graph.order, dtype=np.int32)
        row_of[list(self.lists)] = [distinct[row] for row in self.lists.values()]
        return row_of, table

    def first_fit(self) -> Colors:
        """Short lists first, and then high degrees. A vertex that finds no colour gets -1."""
        graph, lists, palette = self.graph, self.lists, self.palette(None).tolist()
        choices = np.full(graph.order, len(palette))
        choices[list(lists)] = [len(row) for row in lists.values()]
        colors, room = (
            np.full(graph.order, -1, dtype=np.intp),
            dict.fromkeys(palette, self.size or graph.order),
        )
        first_open = 0
        for vertex in np.lexsort((-graph.degrees, choices)).tolist():
            taken = set(colors[graph.neighbours(vertex)].tolist())
            while first_open < len(palette) and not room[palette[first_open]]:
                first_open += 1
            free = (palette[place] for place in range(first_open, len(palette)))
            for color in sorted(lists[vertex]) if vertex in lists else free:
                if room[color] and color not in taken:
                    colors[vertex] = color
                    room[color] -= 1
                    break
        return colors


def _labels(value: Any) -> list[Any]:
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]

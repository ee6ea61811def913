"""A solution's values as text: cell by cell, or as rows and grids."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from cnfkit.modelling.sentence import Shown


def cells(shown: Shown, nested: Any) -> Iterator[list[str | int]]:
    """The name and the value of each cell."""
    for name, value in zip(cell_names(shown.name, shown.axes), shown.flat(nested), strict=True):
        yield [name, value if type(value) is int else spelt(value)]


def grids(shown: Shown, nested: Any) -> Iterator[str]:
    """A line for a number or a row, and a grid for each matrix of any larger array."""
    words = [*map(spelt, shown.flat(nested))]
    if len(shown.axes) < 2 or not words:
        yield " ".join([shown.name, "=", *words])
        return
    width, rest = max(map(len, words)), iter(words)
    rows, columns = (range(first, last + 1) for first, last in shown.axes[-2:])
    for name in cell_names(shown.name, shown.axes[:-2]):
        yield f"{name} ="
        yield from ("  " + " ".join(next(rest).rjust(width) for _ in columns) for _ in rows)


def cell_names(name: str, axes: Sequence[Sequence[int]]) -> list[str]:
    places = product(*(map(str, range(first, last + 1)) for first, last in axes))
    return [f"{name}[{','.join(place)}]" if place else name for place in places]


def spelt(value: Any) -> str:
    """As MiniZinc writes it."""
    if isinstance(value, list):
        return "{" + ",".join(map(str, value)) + "}"
    return str(value).lower()

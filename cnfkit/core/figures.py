"""What a picture of an answer shows, with nothing of how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

# A class, such as a colour, counts from 1. This one is for what is no part of the answer.
FAINT = 0


@dataclass(frozen=True)
class Network:
    """With `columns`, each node stands in the column of that number; else the edges place it."""

    names: Sequence[str]
    edges: Sequence[Sequence[int]]
    node_classes: Sequence[int] | None = None
    edge_classes: Sequence[int] | None = None
    columns: Sequence[int] | None = None
    legend: Sequence[str] = ()
    directed: bool = False


@dataclass(frozen=True)
class Timeline:
    """A lane for each name, and a row for each step. A stay is (lane, first, last, name, class)."""

    lanes: Sequence[str]
    steps: Sequence[str]
    stays: Sequence[tuple[int, int, int, str, int]]
    legend: Sequence[str] = ()


Figure: TypeAlias = Network | Timeline

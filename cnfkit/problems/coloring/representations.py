"""The direct, order and log encodings of a colour. Each vertex has one row of variables."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Bits, Literals, bits_for, bordered, spelling
from cnfkit.graphs.graph import Graph


@dataclass
class ColorModel(ABC):
    """Colours count from 0 here, and there is at least one. A row has `width` variables."""

    colors: int

    @property
    @abstractmethod
    def width(self) -> int: ...

    @abstractmethod
    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        """For each row of x, the literals whose conjunction says that it has the given colour."""

    @abstractmethod
    def some_color(self, cnf: Formula, x: Literals) -> None:
        """Add the clauses that make each row denote a valid colour."""

    @abstractmethod
    def reaches(self, x: Literals) -> Literals | None:
        """Literals by row and colour c: implied by having c, and implying c or a higher colour."""

    @abstractmethod
    def read(self, values: Bits) -> NDArray[np.intp]:
        """Each row's colour."""

    def indicators(self, cnf: Formula, x: Literals) -> Literals:
        """A literal for each row and colour, which is true exactly if the row has that colour."""
        has = cnf.auxiliaries(len(x), self.colors)
        for color in range(self.colors):
            conjuncts = self.has_color(x, np.full(len(x), color))
            cnf.add_rows(np.hstack([-conjuncts, has[:, color, None]]))
            cnf.add_each(-has[:, color, None], conjuncts)
        return has


class Direct(ColorModel):
    """x[v][c]: vertex v may have colour c. If several are true, the first is its colour."""

    @property
    def width(self) -> int:
        return self.colors

    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        return np.take_along_axis(x, color[:, None], axis=1)

    def some_color(self, cnf: Formula, x: Literals) -> None:
        cnf.add_rows(x)

    def reaches(self, x: Literals) -> Literals:
        return x

    def read(self, values: Bits) -> NDArray[np.intp]:
        return np.asarray(values.argmax(axis=1))

    def indicators(self, cnf: Formula, x: Literals) -> Literals:
        return x


class Order(ColorModel):
    """x[v][c]: the colour of v is above c. POP-S of Faber, Jabrayilov and Mutzel (SAT 2024)."""

    @property
    def width(self) -> int:
        return self.colors - 1

    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        at_least = bordered(self.reaches(x), FALSE, (0, 0), (0, 1))
        pairs = np.take_along_axis(at_least, np.stack([color, color + 1], axis=1), axis=1)
        return pairs * np.array([1, -1], dtype=np.int32)

    def some_color(self, cnf: Formula, x: Literals) -> None:
        cnf.add_each(-x[:, 1:], x[:, :-1])

    def reaches(self, x: Literals) -> Literals:
        return bordered(x, TRUE, (0, 0), (1, 0))

    def read(self, values: Bits) -> NDArray[np.intp]:
        return np.asarray(values.sum(axis=1))


class Log(ColorModel):
    """x[v][b]: bit b of the colour of v."""

    @property
    def width(self) -> int:
        return bits_for(self.colors)

    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        return spelling(x, color)

    def some_color(self, cnf: Formula, x: Literals) -> None:
        # Forbid each number that matches the highest colour's 1s above a bit, and exceeds it there.
        highest = self.colors - 1
        for place in range(self.width):
            if not highest >> place & 1:
                ones = [i for i in range(place + 1, self.width) if highest >> i & 1]
                cnf.add_rows(-x[:, [place, *ones]])

    def reaches(self, x: Literals) -> None:
        return None

    def read(self, values: Bits) -> NDArray[np.intp]:
        return np.asarray(values @ (1 << np.arange(self.width)))


MODELS: dict[str, type[ColorModel]] = {"direct": Direct, "order": Order, "log": Log}


def neighbours_differ(cnf: Formula, graph: Graph, model: ColorModel, x: Literals) -> None:
    """For each edge and each colour, not both ends have it."""
    if len(graph.edges):
        edge = Formula(cnf.max_clauses)
        u, v = edge.variables("ends", 2, 1, model.width)
        every = np.arange(model.colors)
        edge.add_rows(-np.hstack([model.has_color(u, every), model.has_color(v, every)]))
        cnf.add_copies(edge, x, graph.edges)

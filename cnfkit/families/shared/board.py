"""A square board, with or without its first and last squares, which are opposite corners."""

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.generators import grid
from cnfkit.graphs.graph import Graph


def squares(n: int, whole: bool) -> Graph:
    """Its vertices are the squares, row by row, and its edges are the places for a domino."""
    board = grid(n, n)
    return board if whole else board.induced(np.arange(1, board.order - 1))


def dominoes(n: int, whole: bool) -> NDArray[np.int32]:
    """For each edge of `squares`: the row and column of one end, and of the other, from 1."""
    rows, columns = np.divmod(squares(n, whole).edges + (not whole), n)
    return np.asarray(np.stack([rows, columns], axis=-1).reshape(-1, 4) + 1)

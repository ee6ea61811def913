"""A Sudoku of any size. The puzzle is its rows, with 0 for an empty cell."""

import math

import numpy as np

from cnfkit import all_different, integers

PUZZLE = [[0, 0, 0, 3], [0, 4, 0, 0], [1, 0, 0, 0], [0, 0, 2, 0]]


def model(puzzle=PUZZLE):
    given, n, k = np.array(puzzle), len(puzzle), math.isqrt(len(puzzle))
    cell = integers("cell", 1, n, shape=(n, n))
    boxes = cell.reshape(k, k, k, k).swapaxes(1, 2).reshape(n, n)
    return [(cell == given)[given > 0], *map(all_different, [*cell, *cell.T, *boxes])]

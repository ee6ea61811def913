"""The models for `cnfkit model`, which gets the `name` of one among the parameters."""

import math
from itertools import combinations
from random import Random

import numpy as np

from cnfkit import all_different, array, circuit, integers, no_overlap


def sudoku(k, puzzle):
    given, n = np.array(puzzle), k * k
    cell = integers("cell", 1, n, shape=(n, n))
    boxes = cell.reshape(k, k, k, k).swapaxes(1, 2).reshape(n, n)
    yield cell[given > 0] == given[given > 0]
    yield [all_different(unit) for unit in (*cell, *cell.T, *boxes)]


def queens(n):
    queen = integers("queen", 1, n, shape=n)
    yield [all_different(line) for line in (queen, queen + np.arange(n), queen - np.arange(n))]


def golomb(n, length):
    mark = integers("mark", 0, length, shape=n)
    yield [mark[0] == 0, mark[:-1] < mark[1:]]
    yield all_different([b - a for a, b in combinations(mark, 2)])


def job_shop(machines, durations, end):
    machine, duration = np.array(machines), np.array(durations)
    start = integers("start", 0, end, shape=machine.shape)
    yield [(start + duration)[:, :-1] <= start[:, 1:], (start + duration)[:, -1] <= end]
    yield [no_overlap(start[machine == m], duration[machine == m]) for m in machines[0]]


def tour(km, length):
    after = integers("after", 0, len(km) - 1, shape=len(km))
    yield [circuit(after), sum(array(km[i])[to] for i, to in enumerate(after)) <= length]


def roster(leave, days, needed, nights):
    """A shift is 0 for a day off, 1 for early, 2 for late and 3 for night."""
    shift = integers("shift", 0, 3, shape=(len(leave), days))
    yield [(day == kind).sum() == needed for day in shift.T for kind in (1, 2, 3)]
    for row, away in zip(shift, leave, strict=True):
        yield [row[away] == 0, (row == 3).sum() <= nights]
        yield [(row[d] == 3) >> (row[d + 1] == 0) for d in range(days - 1)]
        yield [(row[d] == 2) >> (row[d + 1] != 1) for d in range(days - 1)]
        yield [(row[d : d + 7] == 0).sum() >= 2 for d in range(days - 6)]


def magic(n):
    cell = integers("cell", 1, n * n, shape=(n, n))
    lines = *cell, *cell.T, cell.diagonal(), cell[::-1].diagonal()
    yield [all_different(cell), [line.sum() == n * (n * n + 1) // 2 for line in lines]]


def factor(n):
    yield integers("p", 2, math.isqrt(n)) * integers("q", 2, n // 2) == n


def mixed(constraints):
    """Small constraints of four kinds, each on three random digits."""
    random, digits = Random(1), list(integers("digit", 0, 9, shape=constraints // 4))
    for _ in range(constraints // 4):
        x, y, z = zip(*(random.sample(digits, 3) for _ in range(4)), strict=True)
        yield [x[0] + y[0] <= z[0] + 7, x[1] != y[1] + 1, all_different(x[2], y[2], z[2])]
        yield (x[3] == 3) | (y[3] < z[3])


def model(name, **parameters):
    return globals()[name](**parameters)

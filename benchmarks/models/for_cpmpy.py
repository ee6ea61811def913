"""The same models for CPMpy. Run it with DATA.json to solve, or DATA.json OUT.cnf to write."""

import json
import math
import sys
from itertools import combinations
from pathlib import Path

import cpmpy as cp
import numpy as np


def sudoku(k, puzzle):
    given, n = np.array(puzzle), k * k
    cell = cp.intvar(1, n, shape=(n, n))
    boxes = cell.reshape(k, k, k, k).swapaxes(1, 2).reshape(n, n)
    yield cell[given > 0] == given[given > 0]
    yield [cp.AllDifferent(unit) for unit in (*cell, *cell.T, *boxes)]


def queens(n):
    queen = cp.intvar(1, n, shape=n)
    yield [cp.AllDifferent(line) for line in (queen, queen + np.arange(n), queen - np.arange(n))]


def golomb(n, length):
    mark = cp.intvar(0, length, shape=n)
    yield [mark[0] == 0, mark[:-1] < mark[1:]]
    yield cp.AllDifferent([b - a for a, b in combinations(mark, 2)])


def job_shop(machines, durations, end):
    machine, duration = np.array(machines), np.array(durations)
    start = cp.intvar(0, end, shape=machine.shape)
    yield [(start + duration)[:, :-1] <= start[:, 1:], (start + duration)[:, -1] <= end]
    yield [cp.NoOverlap(start[machine == m], duration[machine == m]) for m in machines[0]]


def tour(km, length):
    after = cp.intvar(0, len(km) - 1, shape=len(km))
    yield cp.Circuit(after)
    yield cp.sum(cp.cpm_array(km[i])[to] for i, to in enumerate(after)) <= length


def roster(leave, days, needed, nights):
    shift = cp.intvar(0, 3, shape=(len(leave), days))
    yield [cp.sum(day == kind) == needed for day in shift.T for kind in (1, 2, 3)]
    for row, away in zip(shift, leave, strict=True):
        yield [row[away] == 0, cp.sum(row == 3) <= nights]
        yield [(row[d] == 3).implies(row[d + 1] == 0) for d in range(days - 1)]
        yield [(row[d] == 2).implies(row[d + 1] != 1) for d in range(days - 1)]
        yield [cp.sum(row[d : d + 7] == 0) >= 2 for d in range(days - 6)]


def magic(n):
    cell = cp.intvar(1, n * n, shape=(n, n))
    lines = *cell, *cell.T, cell.diagonal(), cell[::-1].diagonal()
    yield [cp.AllDifferent(cell), [cp.sum(line) == n * (n * n + 1) // 2 for line in lines]]


def factor(n):
    yield cp.intvar(2, math.isqrt(n)) * cp.intvar(2, n // 2) == n


def main(data, output=None):
    parameters = json.loads(Path(data).read_text())
    model = cp.Model(list(globals()[parameters.pop("name")](**parameters)))
    if output:
        from cpmpy.tools.io.dimacs import write_dimacs

        write_dimacs(model, output, p_header=True)
    else:
        print(json.dumps({"status": "SAT" if model.solve(solver="pysat:cadical195") else "UNSAT"}))


if __name__ == "__main__":
    main(*sys.argv[1:])

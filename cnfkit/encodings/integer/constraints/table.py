"""The operands' values are one of the rows (Bacchus 2007).

A literal for each row implies its values, and each value implies one of its rows. With two
columns, the value in the other column serves as the row's literal (Gent 2002). Unit propagation
removes every value that has lost its support.

nodes.py adds that each operand takes a value of its column.
"""

from collections import defaultdict
from collections.abc import Sequence

from cnfkit.cnf.literals import FALSE
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import Clauses

Rows = Sequence[Sequence[int]]


def require(out: Clauses, when: int, rows: Rows, operands: Sequence[Integer]) -> None:
    columns = _literals(rows, operands)
    possible = [row for row in zip(*columns, strict=True) if FALSE not in row]
    if len(operands) == 2:
        chosen = [[b for _, b in possible], [a for a, _ in possible]]
    else:
        chosen = [out.fresh(len(possible))] * len(operands)
    for place, column in enumerate(columns):
        supports: dict[int, list[int]] = defaultdict(list)
        for row, support in zip(possible, chosen[place], strict=True):
            supports[row[place]].append(support)
            if len(operands) != 2:
                out.flat += (-support, row[place], 0)
        for value in dict.fromkeys(column):
            out.add(-when, -value, *supports[value])
    out.make_room()


def refute(out: Clauses, when: int, rows: Rows, operands: Sequence[Integer]) -> None:
    for row in zip(*_literals(rows, operands), strict=True):
        out.add(-when, *[-value for value in row])


def _literals(rows: Rows, operands: Sequence[Integer]) -> list[list[int]]:
    columns = []
    for x, values in zip(operands, zip(*rows, strict=True), strict=False):
        literals = {value: x.equals(value) for value in dict.fromkeys(values)}
        columns.append([*map(literals.__getitem__, values)])
    return columns

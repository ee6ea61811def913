"""The successors differ, and every cycle passes through one root.

So the arcs that do not enter the root must be acyclic. Vertex elimination says that (Rankooh and
Rintanen 2022): a vertex goes, and each path through it becomes an arc. Once that would take too
many clauses, each remaining vertex gets a position, which falls along every arc (Zhou 2023).

If nodes may be skipped, those are their own successors, and the root is the first of the others.
nodes.py adds that each successor is a node.
"""

from collections.abc import Sequence

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import IMPLIES, Clauses
from cnfkit.encodings.integer.constraints import all_different
from cnfkit.encodings.integer.log import Log
from cnfkit.modelling.domain import Domain

_MOST_PATHS = 1_500_000


def require(out: Clauses, when: int, parameters: tuple[int, bool], x: Sequence[Integer]) -> None:
    all_different.require(out, when, (), x)
    arcs, is_on = _arcs(parameters, x)
    roots, none_before = [], TRUE
    for i, on in enumerate(is_on):
        roots.append(out.all_of([none_before, on]))
        none_before = out.all_of([none_before, -on])
        if len(x) > 1:
            out.add(-when, -on, -arcs[i][i])
    onward: dict[int, dict[int, int]] = {i: {} for i in range(len(x))}
    for i, row in enumerate(arcs):
        for j, arc in enumerate(row):
            if i != j and arc != FALSE and roots[j] != TRUE:
                onward[i][j] = out.new()
                out.add(-when, -arc, roots[j], onward[i][j])
    _make_acyclic(out, onward)


def refute(out: Clauses, when: int, parameters: tuple[int, bool], x: Sequence[Integer]) -> None:
    """Two successors are equal, or no arc leaves some set that has only a part of the circuit."""
    arcs, is_on = _arcs(parameters, x)
    clash, inside = out.new(), out.fresh(len(x))
    all_different.refute(out, clash, (), x)
    for here, row in zip(inside, arcs, strict=True):
        for there, arc in zip(inside, row, strict=True):
            out.add(-here, -arc, there)
    for sign in 1, -1:
        nodes = zip(inside, is_on, strict=True)
        out.add(-when, clash, *[out.all_of([sign * node, on], IMPLIES) for node, on in nodes])


def _arcs(parameters: tuple[int, bool], x: Sequence[Integer]) -> tuple[list[list[int]], list[int]]:
    first, may_skip = parameters
    arcs = [[successor.equals(first + j) for j in range(len(x))] for successor in x]
    return arcs, [-arcs[i][i] if may_skip else TRUE for i in range(len(x))]


def _make_acyclic(out: Clauses, onward: dict[int, dict[int, int]]) -> None:
    backward = {j: {i: row[j] for i, row in onward.items() if j in row} for j in onward}
    paths = 0
    while onward:
        v = min(onward, key=lambda v: len(onward[v]) * len(backward[v]))
        if (paths := paths + len(onward[v]) * len(backward[v])) > _MOST_PATHS:
            break
        following = onward.pop(v)
        for j in following:
            del backward[j][v]
        for i, into in backward.pop(v).items():
            row = onward[i]
            del row[v]
            for j, out_of in following.items():
                if j != i and j not in row:
                    row[j] = backward[j][i] = out.new()
                out.flat += (-into, -out_of, row.get(j, FALSE), 0)
        out.make_room()
    places = Domain.between(0, len(onward))
    position = {v: Log(out, places, out.fresh(Log.width(places))) for v in onward}
    for i, row in onward.items():
        for j, arc in row.items():
            linear.require(out, [(1, position[j]), (-1, position[i])], "<=", -1, when=arc)

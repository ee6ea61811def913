"""Two arrays are each other's inverse: f[i] = j exactly when g[j] = i.

Only FlatZinc has it, and never negated. nodes.py adds that each entry is an index of the other.
"""

from collections.abc import Sequence

from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import Clauses


def require(out: Clauses, when: int, parameters: Sequence[int], x: Sequence[Integer]) -> None:
    length, first, second = parameters
    for i, f in enumerate(x[:length], first):
        for j, g in enumerate(x[length:], second):
            forth, back = f.equals(j), g.equals(i)
            out.flat += (-when, -forth, back, 0, -when, forth, -back, 0)

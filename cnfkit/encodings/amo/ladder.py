"""The ladder of Gent and Nightingale, A New Encoding of AllDifferent into SAT (2004).

The rungs are true up to some height, and an input holds exactly when its rung is the highest true
one. The paper's ladder is for exactly one; this has one rung more, so that all may be false.

4n - 2 clauses and n auxiliaries, which the inputs determine. Unit propagation enforces it.
"""

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, bordered, negated
from cnfkit.encodings.base import Encoding


def at_most_one(cnf: Formula, x: Literals) -> None:
    rungs = bordered(cnf.auxiliaries(len(x)), FALSE, (0, 1))
    not_x, not_rungs = negated(x), negated(rungs)
    cnf.add_each(not_rungs[1:], rungs[:-1])
    cnf.add_each(not_x, rungs[:-1])
    cnf.add_each(not_x, not_rungs[1:])
    cnf.add_each(not_rungs[:-1], rungs[1:], x)


ENCODING = Encoding.at_most_one(
    "ladder", "Gent and Nightingale: a ladder of ordered rungs", at_most_one, lambda n: 4 * n - 2
)

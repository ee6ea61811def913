"""`auto`: an encoding picked by estimated size."""

from dataclasses import replace

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.weights import Weights
from cnfkit.encodings.base import WeightedEncoding
from cnfkit.encodings.pseudo_boolean import adder, bdd, library, totalizer

# A diagram propagates best. It is taken if it has no more states than this for each literal.
STATES_PER_LITERAL = 100
_MAX_CLAUSES = 1_000_000
# Visiting so many states of a diagram takes a few milliseconds.
_FEW_STATES = 50_000


def choose(weights: Weights, k: int) -> WeightedEncoding:
    if bdd.ENCODING.clauses(weights, k) <= 2 * STATES_PER_LITERAL * len(weights):
        return bdd.ENCODING
    compact = library.BINARY_MERGE
    size = compact.clauses(weights, k)
    if size > _MAX_CLAUSES or not compact.takes(weights):
        compact, size = adder.ENCODING, min(size, _MAX_CLAUSES)
    # Neither of those propagates. One that does is better, if it is no larger.
    diagram = bdd.measured(weights, k, _FEW_STATES + size)
    tree = totalizer.ENCODING.clauses(weights, k)
    if diagram is not None and diagram <= min(size, 2 * tree):
        return replace(bdd.ENCODING, clauses=lambda weights, k: diagram)
    return totalizer.ENCODING if tree <= size else compact


def _at_most(cnf: Formula, x: Literals, weights: Weights, k: int) -> None:
    choose(weights, k).at_most(cnf, x, weights, k)


ENCODING = WeightedEncoding("auto", "Chosen by the estimated size of each sum", _at_most)

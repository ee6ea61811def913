"""A smaller formula by CaDiCaL's preprocessing, and the way back from its models.

Only steps that keep the models of the remaining variables are used: variable elimination,
equivalent literals, subsumption, vivification and probing. So any model of the result extends to
one of the original, and a solver finds that extension with no record of the steps.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits, Literals
from cnfkit.cnf.model import Model
from cnfkit.support.errors import CheckError

KEPT = "kept"
_ROUNDS = 3


def simplified(formula: Formula) -> tuple[Formula, Literals]:
    """The new formula, and the old number of each of its variables."""
    from pysat.process import Processor

    with Processor(formula) as processor:
        processed = processor.process(rounds=_ROUNDS)
    clauses = processed.clauses if processed.status else [[]]
    chunk = np.array([x for clause in clauses for x in (*clause, 0)], dtype=np.int32)
    kept = np.setdiff1d(np.abs(chunk), 0)
    result = Formula(formula.max_clauses)
    result.declare(KEPT, len(kept))
    result.add_chunk((np.sign(chunk) * (kept.searchsorted(np.abs(chunk)) + 1)).astype(np.int32))
    return result, kept


def extended(original: Formula, kept: Literals, values: Bits) -> Model:
    """A model of the original in which the variables that were `kept` have these values."""
    from pysat.solvers import Cadical153

    with Cadical153(original) as solver:
        solver.append_formula(np.where(values, kept, -kept)[:, None].tolist())
        if not solver.solve():
            raise CheckError("it does not extend to a model of the formula that was simplified")
        return Model(np.array(solver.get_model(), dtype=np.int32), original.variable_count)

"""`Model`: a value for every variable of a formula."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits, Literals, checked, clause_starts
from cnfkit.support.errors import CheckError, warn


class Model:
    """`model[literals]` gives their truth values, in an array of the same shape."""

    def __init__(
        self, literals: NDArray[np.integer], variable_count: int, *, allow_extra: bool = False
    ) -> None:
        """Take a solver's literals. Solvers omit variables that do not matter; those are false.

        A preprocessor may add variables. With `allow_extra` they are dropped, and `check` says so.
        """
        self.variable_count = variable_count
        self._extra = ""
        if literals.size and (largest := int(np.abs(literals).max())) > variable_count:
            self._extra = f"extra variables (the formula has only {variable_count})"
            if not allow_extra:
                raise CheckError(f"the model has {self._extra}, such as {largest}")
            literals = literals[np.abs(literals) <= variable_count]
        # Indexed by literal, with -v counting from the end. The 0 that ends a clause is false.
        self._holds = np.zeros(2 * variable_count + 1, dtype=np.bool_)
        self._holds[literals] = True
        positive = self._holds[1 : variable_count + 1]
        negative = self._holds[:variable_count:-1]
        if (both := positive & negative).any():
            raise CheckError(f"the model makes variable {both.argmax() + 1} both true and false")
        negative[:] = ~positive

    def __getitem__(self, literals: ArrayLike) -> Bits:
        return self._holds[checked(literals, self.variable_count, constants=False)]

    def holds(self, chunk: Literals) -> Bits:
        """Like indexing, for a chunk of clauses. The 0 that ends a clause is false."""
        return self._holds[chunk]

    def true_literals(self, variables: Literals) -> Literals:
        """Each variable, negated if it is false."""
        return np.where(self._holds[variables], variables, -variables)

    def check(self, formula: Formula) -> None:
        """Raise CheckError unless every hard clause holds."""
        seen = 0
        for chunk in formula.chunks():
            satisfied = self._satisfies(chunk)
            if not satisfied.all():
                index = int(satisfied.argmin())
                clause = chunk[clause_starts(chunk)[index] :]
                clause = clause[: (clause == 0).argmax() + 1]
                shown = " ".join(map(str, clause[:10])) + (" ..." if len(clause) > 10 else "")
                also = f", and has {self._extra}" if self._extra else ""
                raise CheckError(f"the model falsifies clause {seen + index + 1} ({shown}){also}")
            seen += len(satisfied)
        if self._extra:
            warn("the model's extra variables are ignored; it satisfies the formula without them")
            self._extra = ""

    def cost(self, formula: Formula) -> int:
        """The weight of the soft clauses that are false."""
        chunks = formula.soft_chunks()
        return sum(sum(weights[~self._satisfies(chunk)].tolist()) for chunk, weights in chunks)

    def _satisfies(self, chunk: Literals) -> Bits:
        return np.logical_or.reduceat(self._holds[chunk], clause_starts(chunk))

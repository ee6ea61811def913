"""The lines by which some solvers extend DIMACS.

x1 -2 3 0             an odd number of these hold (CryptoMiniSat, XNF)
k 2 1 -2 3 0          at least 2 of these hold (KNF)
1 -2 3 <= 2           at most 2 of these hold (CNF+, of MiniCard and python-sat)
w 3*1 2*-2 >= 4       the same, with weights
"""

import re
from array import array
from itertools import repeat

import numpy as np

from cnfkit.cnf.directives import Directives
from cnfkit.cnf.formula import Formula
from cnfkit.cnf.linear import Goal, LinearConstraints
from cnfkit.cnf.literals import TRUE
from cnfkit.cnf.sums import AT_LEAST, Sums, SumsBuilder
from cnfkit.cnf.weights import exact
from cnfkit.dimacs.digits import refuse_long_numbers
from cnfkit.dimacs.opb_syntax import RELATIONS
from cnfkit.text.source import Source, quoted

_EXTENDED = re.compile(rb"\s*(?:x[-\s0-9]|[xk]$|k\s)|[^<>=]*[<>=]")
_COMPARISON = re.compile(rb"\s*(w\s)?([^<>=]*)([<>=]=?)\s*([-+]?[0-9]+)(?:\s+0)?\s*")


class ExtensionReader:
    """Takes these lines out of blocks of DIMACS. `top` is the weight of a hard line of a WCNF."""

    def __init__(self, source: Source, weighted: bool, top: int | None) -> None:
        self._source, self._weighted, self._top = source, weighted, top
        self._sums, self._xors = SumsBuilder(), array("i")
        self.format = ""
        self.count = self.largest = 0
        self.unfinished = b""  # The `x` or `k` of a constraint whose 0 has not come yet.
        self._numbers: list[int] = []  # Those of that constraint so far.

    def without_extensions(self, first_line: int, text: bytes, within_clause: bool) -> bytes:
        """Read the lines, and leave them blank."""
        refuse_long_numbers(text, self._source.name, first_line)
        lines = text.split(b"\n")
        for index, line in enumerate(lines):
            if self.unfinished or _EXTENDED.match(line):
                try:
                    if within_clause:
                        raise ValueError("the clause before this line has no closing 0")
                    self._read(line.lstrip())
                except ValueError as fault:
                    raise self._source.error(str(fault), first_line + index) from None
                lines[index] = b""
            elif words := line.rsplit(None, 1):
                within_clause = words[-1] != b"0"
        return b"\n".join(lines)

    def constraints(self, formula: Formula, directives: Directives) -> LinearConstraints:
        """These lines, together with the formula's clauses."""
        soft = [Sums.from_clauses(chunk, weights) for chunk, weights in formula.soft_chunks()]
        none = np.empty(0, dtype=np.int32)
        return LinearConstraints(
            self.format or formula.format,
            formula.variable_count,
            Sums.joined([self._sums.sums(), *soft]),
            formula.flat(),
            np.array(self._xors, dtype=np.int32),
            goal=Goal(none, exact([])) if formula.weighted else None,
            directives=directives,
        )

    def _read(self, line: bytes) -> None:
        if not self.unfinished:
            self.count += 1
            if line[:1] not in b"xk":
                self._read_comparison(line)
                return
            if self._weighted:
                raise ValueError("a WCNF with 'x' or 'k' lines is not read")
            self.unfinished, line = line[:1], line[1:]
        first_new_literal = max(len(self._numbers), self.unfinished == b"k")
        self._numbers += _integers(line.split())
        if 0 in self._numbers[first_new_literal:]:
            self._add_ended_by_zero(self.unfinished, self._numbers)
            self.unfinished, self._numbers = b"", []

    def _add_ended_by_zero(self, kind: bytes, numbers: list[int]) -> None:
        literals = numbers if kind == b"x" else numbers[1:]
        self._check(literals[:-1] if literals[-1] == 0 else literals)
        if kind == b"k":
            self._sums.add(literals[:-1], repeat(1, len(literals) - 1), AT_LEAST, numbers[0])
        elif len(literals) == 1:
            raise ValueError(
                "this XOR is empty, which some solvers take for true and some for false"
            )
        else:
            self._xors.fromlist(literals)
        self.format = self.format or ("knf" if kind == b"k" else "xor")

    def _read_comparison(self, line: bytes) -> None:
        if self._weighted:
            weight, line = [*line.split(None, 1), b""][:2]
            if weight != b"h" and (self._top is None or _integers([weight])[0] < self._top):
                raise ValueError("a bound must be hard: begin it with 'h' or the top weight")
        if not (match := _COMPARISON.fullmatch(line)):
            raise ValueError(f"expected a bound such as '1 -2 3 <= 2', but found {quoted(line)}")
        if match[1]:
            pairs = [word.partition(b"*") for word in match[2].split()]
            if lone := next((pair[0] for pair in pairs if not pair[1]), None):
                raise ValueError(f"expected WEIGHT*LITERAL, but found {quoted(lone)}")
            weights, literals = (_integers([pair[side] for pair in pairs]) for side in (0, 2))
        else:
            literals = _integers(match[2].split())
            weights = [1] * len(literals)
        self._check(literals)
        relation, step = RELATIONS[match[3]]
        self._sums.add(literals, weights, relation, int(match[4]) + step)
        self.format = self.format or ("wcnf+" if self._weighted else "cnf+")

    def _check(self, literals: list[int]) -> None:
        if 0 in literals:
            raise ValueError("there is a 0 among the literals; give each constraint its own line")
        self.largest = max(self.largest, 0, *map(abs, literals))
        if self.largest >= TRUE:
            raise ValueError(f"the literal {quoted(b'%d' % max(literals, key=abs))} is too large")


def _integers(words: list[bytes]) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        word = next((w for w in words if not re.fullmatch(rb"[-+]?[0-9]{1,4000}", w)), b"")
        raise ValueError(f"expected a whole number, but found {quoted(word)}") from None

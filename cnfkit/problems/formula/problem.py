"""Make every constraint of a sentence true. Its names are the variables 1..n, in order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_
from typing import Annotated, Any

import numpy as np

from cnfkit.analysis.truth_tables import Tables
from cnfkit.cnf.formula import MAX_CLAUSES, Formula
from cnfkit.core.options import EncodeOptions, MaxClauses
from cnfkit.core.problem import (
    Explainable,
    Layout,
    Listing,
    Record,
    Report,
    Solution,
    Values,
    action,
    require,
)
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.formula.circuit import Circuit
from cnfkit.problems.formula.distribution import distributed
from cnfkit.problems.formula.expressions import Expression, Operand, sentence_of
from cnfkit.problems.formula.sentence import Sentence
from cnfkit.problems.formula.syntax.parsing import parse_formula, read_formula, spelt
from cnfkit.problems.formula.tseitin import GateEncoder
from cnfkit.support.errors import CheckError, InputError, UsageError
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.registry import nearest
from cnfkit.support.wording import counted
from cnfkit.text.source import TextEncoding


@dataclass(frozen=True, init=False)
class Propositional(Explainable):
    """`constraints` is a formula's text, one expression or several, or what `read_formula` gave.

    The variables in `assume` have those values. With `refute`, a solution is a counterexample.
    """

    name = "formula"
    encodings = ("tseitin", "plaisted-greenbaum", "switching", "distribute")
    encoding_flags = "--method --encoding"
    examples = (
        "-e '(~f -> g) & ~(g | h)' --solve",
        "-e 'a & (a -> b) -> b' --tautology",
        "instances/line-up.logic --backbone --assume '~Gil'",
    )

    sentence: Sentence
    assume: dict[str, bool] = field(default_factory=dict)
    refute: bool = False

    def __init__(
        self,
        constraints: Sentence | str | Expression | Sequence[Operand],
        assume: Mapping[str, bool] | None = None,
        refute: bool = False,
    ) -> None:
        if isinstance(constraints, str):
            constraints = parse_formula(constraints)
        elif not isinstance(constraints, Sentence):
            several = [constraints] if isinstance(constraints, Expression) else constraints
            constraints = sentence_of(several)
        vars(self).update(sentence=constraints, assume=dict(assume or {}), refute=refute)
        inner = {constraints.names[v] for _, block in constraints.prefix for v in block}
        for name in self.assume:
            if name not in constraints.names:
                close = nearest(name, constraints.names)
                hint = f"; did you mean {close!r}?" if close else ""
                raise InputError(f"the assumption {name!r} is no variable of the formula{hint}")
            if name in inner:
                raise InputError(f"{name!r} is quantified, so it cannot be assumed")
        if refute and inner:
            raise InputError("a formula with quantifiers is just true or false; solve it instead")

    @classmethod
    def from_arguments(
        cls,
        file: Annotated[str | None, Argument(reads=True)] = None,
        expression: Annotated[
            Sequence[str],
            Option("A constraint, in place of FILE.", flags="-e --expression", metavar="TEXT"),
        ] = (),
        assume: Annotated[
            Sequence[str], Option("Fix a variable. May be repeated.", metavar="[~]NAME")
        ] = (),
        tautology: Annotated[
            bool, Option("Prove it valid, or give a counterexample.", solves=True)
        ] = False,
        text_encoding: TextEncoding = None,
    ) -> "Propositional":
        """Any formula: one constraint a line.

        By falling precedence: ~, &, xor, |, -> and <->. Also true, false, if-then-else,
        atmost(K, ...), atleast, exactly, 'let NAME = ...', and leading forall and exists lines.
        The spellings of sympy, LaTeX and textbooks are read too.
        """
        if (file is None) == (not expression):
            raise UsageError("give FILE or -e TEXT, and not both")
        assumed = _assumptions(assume)
        if file is None:
            return cls(parse_formula("\n".join(expression), "-e"), assumed, tautology)
        return cls(read_formula(file, text_encoding=text_encoding), assumed, tautology)

    def facts(self, satisfiable: bool) -> Record:
        return {"tautology": not satisfiable} if self.refute else {}

    def backbone(self, literals: Sequence[int]) -> Record:
        return {self.sentence.names[abs(literal) - 1]: literal > 0 for literal in literals}

    def constraint(self, index: int) -> Record:
        constraint = self.sentence.constraints[index]
        return {"line": constraint.line, "text": constraint.text}

    def input(self) -> dict[str, Any]:
        names, constraints = self.sentence.names, self.sentence.constraints
        return {"format": "formula", "variables": len(names), "constraints": len(constraints)}

    def goal(self) -> str:
        under = " under the assumptions" if self.assume else ""
        if self.refute:
            return f"counterexample{under}"
        return f"way to satisfy {counted(len(self.sentence.constraints), 'constraint')}{under}"

    def obstacle(self) -> str | None:
        return "it is a tautology" if self.refute else None

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        names, lines = self.sentence.names, len(self.sentence.constraints)
        cnf.declare("variable", len(names))
        selectors = cnf.variables("line", lines).tolist() if options.incremental else []
        circuit = Circuit(cnf.variable_count)
        wires = circuit.add(self.sentence)
        if selectors:
            wires = [-circuit.all_of([on, -w]) for on, w in zip(selectors, wires, strict=True)]
        if self.refute:
            wires = [-circuit.all_of(wires)]
        wires = [*self._assumed(), *dict.fromkeys(wires)]
        if options.encoding == "distribute":
            for wire in wires:
                for clause in distributed(circuit, wire, cnf):
                    cnf.add(clause)
        else:
            GateEncoder(cnf, constraints, circuit, str(options.encoding)).require(wires)
        if self.sentence.prefix:
            for universal, block in self._blocks():
                cnf.quantify(np.array(block, dtype=np.int32) + 1, universal=universal)
            cnf.quantify(np.arange(len(names), cnf.variable_count) + 1, universal=False)
        return Layout(countable=True, selectors=selectors)

    def terms(self, max_clauses: int = MAX_CLAUSES) -> list[dict[str, bool]]:
        """The disjunctive normal form: the negation's clauses, negated."""
        if self.sentence.prefix:
            raise InputError("a formula with quantifiers has no disjunctive normal form")
        names = self.sentence.names
        circuit = Circuit(len(names))
        whole = circuit.all_of([*circuit.add(self.sentence), *self._assumed()])
        clauses = dict.fromkeys(map(tuple, distributed(circuit, -whole, Formula(max_clauses))))
        return [{names[abs(literal) - 1]: literal < 0 for literal in clause} for clause in clauses]

    @action(
        Option(
            "Only print the disjunctive normal form.",
            excludes=("tautology", "all", "count", "limit"),
            brief=False,
        )
    )
    def dnf(self, *, max_clauses: MaxClauses = MAX_CLAUSES) -> Report:
        """The terms, one a line, as a formula that cnfkit reads."""
        terms = self.terms(max_clauses)
        words = [["~" * (not value) + spelt(name) for name, value in t.items()] for t in terms]
        text = " |\n".join(" & ".join(term) or "true" for term in words) or "false"
        return Report([text], {"problem": self.name, "dnf": terms, "input": self.input()})

    def decode(self, values: Values, notes: Record) -> Solution:
        names, row = self.sentence.names, values["variable"].tolist()
        shown = self._outermost() if self.sentence.prefix else range(len(names))
        return {"values": {names[v]: row[v] for v in shown}}

    def check(self, solution: Solution) -> None:
        given = solution["values"]
        require(given.keys() == set(self.sentence.names), "the variables are not the formula's")
        require(self.assume.items() <= given.items(), "an assumption does not hold")
        holds = self.sentence.evaluate([int(given[name]) for name in self.sentence.names])
        if self.refute:
            require(not all(holds), "it is no counterexample")
        elif not all(holds):
            raise CheckError(f"line {self.sentence.constraints[holds.index(0)].line} is false")

    def truth(self, solution: Solution | None) -> bool | None:
        number = {name: v for v, name in enumerate(self.sentence.names)}
        given = solution["values"] if solution else {}
        if not self.assume.items() >= {(n, given[n]) for n in self.assume if n in given}:
            return False
        fixed = {number[name]: value for name, value in (self.assume | given).items()}
        tables = Tables.within_reach(self._blocks(), fixed, len(self.sentence.nodes))
        if tables is None:
            return None
        rows = [tables.row(v) for v in range(len(number))]
        return tables.quantified(reduce(and_, self.sentence.evaluate(rows, tables.ones)))

    def listing(self, solution: Solution) -> Listing:
        values = solution["values"]
        headline = f"{sum(values.values()):,} of {counted(len(values), 'variable')} true"
        rows = [[name, "true" if value else "false"] for name, value in values.items()]
        kind = "a counterexample, with " if self.refute else ""
        return Listing(kind + headline, ["name", "value"], rows, grouped=True)

    def record(self) -> Record:
        return {"sentence": self.sentence.record(), "assume": self.assume, "refute": self.refute}

    @classmethod
    def from_record(cls, record: Record) -> "Propositional":
        return cls(Sentence.from_record(record["sentence"]), record["assume"], record["refute"])

    def _assumed(self) -> list[int]:
        names = self.sentence.names
        return [(names.index(n) + 1) * (1 if value else -1) for n, value in self.assume.items()]

    def _blocks(self) -> list[tuple[bool, list[int]]]:
        """The quantifier blocks, with the free variables as an outermost existential one."""
        bound = {v for _, block in self.sentence.prefix for v in block}
        free = [v for v in range(len(self.sentence.names)) if v not in bound]
        return [(False, free)] * bool(free) + self.sentence.prefix

    def _outermost(self) -> list[int]:
        blocks = self._blocks()
        end = next((i for i, (kind, _) in enumerate(blocks) if kind != blocks[0][0]), len(blocks))
        return [v for _, block in blocks[:end] for v in block]


def _assumptions(texts: Sequence[str]) -> dict[str, bool]:
    assumed: dict[str, bool] = {}
    for text in map(str.strip, texts):
        negative = text.startswith(("~", "!", "¬"))
        name = text[negative:].strip().strip('"')
        if assumed.setdefault(name, not negative) == negative:
            raise UsageError(f"--assume makes {name!r} both true and false")
    return assumed

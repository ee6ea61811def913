"""Make every constraint of a sentence true."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_, index
from typing import Annotated, Any

from cnfkit.analysis.truth_tables import Tables
from cnfkit.cnf.formula import MAX_CLAUSES, Formula
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions, MaxClauses
from cnfkit.core.portfolio import Method, Worker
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
from cnfkit.problems.formula.encode import decode, disjunctive_form, encode
from cnfkit.problems.formula.expressions import Aim, Expression, Operand, Sum, sentence_of
from cnfkit.problems.formula.read.parsing import parse_formula, read_formula, spelt
from cnfkit.problems.formula.sentence import Sentence
from cnfkit.support.errors import CheckError, InputError, UsageError, warn
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.registry import nearest
from cnfkit.support.wording import counted, printable
from cnfkit.text.source import TextEncoding

_ADD_ONE = "add a line 'minimize SUM' or 'maximize SUM'"


@dataclass(frozen=True, init=False)
class Propositional(Explainable, Optimisation):
    """`constraints` is a formula's text, one expression or several, or what `read_formula` gave.

    The variables in `assume` have those values. With `refute`, a solution is a counterexample.
    If there is an objective, `k` is the value that a solution must reach.
    """

    name = "formula"
    encodings = ("tseitin", "plaisted-greenbaum", "switching", "distribute")
    encoding_flags = "--method --encoding"
    examples = (
        "-e '(~f -> g) & ~(g | h)' --solve",
        "-e 'a & (a -> b) -> b' --tautology",
        "-e '3*a + 2*b - c <= 4' -e 'maximize 2*a + b - c' --solve",
        "instances/line-up.logic --backbone --assume '~Gil'",
    )
    needs_k = False

    sentence: Sentence
    assume: dict[str, bool] = field(default_factory=dict)
    refute: bool = False
    k: int | None = None

    def __init__(
        self,
        constraints: Sentence | str | Expression | Aim | Sequence["Operand | Aim"],
        assume: Mapping[str, bool] | None = None,
        refute: bool = False,
        k: int | None = None,
    ) -> None:
        if isinstance(constraints, str):
            constraints = parse_formula(constraints)
        elif not isinstance(constraints, Sentence):
            several: Any = constraints
            alone = isinstance(constraints, Expression | Sum | Aim)
            constraints = sentence_of([several] if alone else several)
        k = None if k is None else index(k)
        vars(self).update(sentence=constraints, assume=dict(assume or {}), refute=refute, k=k)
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
        if refute and constraints.objective:
            raise InputError("a formula with an objective cannot be tested for a tautology")
        if k is not None and not constraints.objective:
            raise InputError(f"k bounds the objective, and there is none; {_ADD_ONE}")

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
        k: Annotated[
            int | None,
            Option(
                "An objective of K or better.", flags="-k", metavar="K", least=None, brief=False
            ),
        ] = None,
    ) -> "Propositional":
        """Any formula: one constraint a line.

        By falling precedence: ~, sums such as 3*a - b <= 2, &, xor, |, -> and <->. Also true,
        false, if-then-else, atmost(K, ...), atleast, exactly, forall, exists, 'let NAME = ...',
        'minimize SUM', 'maximize SUM', sympy and LaTeX.
        """
        if (file is None) == (not expression):
            raise UsageError("give FILE or -e TEXT, and not both")
        assumed = _assumptions(assume)
        if file is None:
            return cls(parse_formula("\n".join(expression), "-e"), assumed, tautology, k)
        return cls(read_formula(file, text_encoding=text_encoding), assumed, tautology, k)

    @property
    def maximise(self) -> bool:
        return bool(self.sentence.objective and self.sentence.objective.maximise)

    @property
    def counts_optima(self) -> bool:
        return True

    @property
    def seeks_optimum(self) -> bool:
        return self.k is None and self.sentence.objective is not None

    def at(self, k: int) -> "Propositional":
        return type(self)(self.sentence, self.assume, k=k)

    def objective(self, solution: Solution) -> int | None:  # type: ignore[override]
        if not self.sentence.objective:
            return None
        return self.sentence.objective_value(self._row(solution))

    def trivial(self) -> tuple[int, None]:
        line = self.sentence.objective
        assert line is not None
        return line.constant + sum(w for w in line.weights if (w > 0) == line.maximise), None

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        return [Worker(Method.PRIMAL), Worker(Method.LINEAR, 2, delay=0.2), Worker(Method.MAXSAT)]

    def warn_of_no_bound(self) -> None:
        warn("the objective is left out; give -k K to bound it, --wcnf for MaxSAT, or --solve")

    def facts(self, satisfiable: bool) -> Record:
        return {"tautology": not satisfiable} if self.refute else {}

    def backbone(self, literals: Sequence[int]) -> Record:
        return {self.sentence.names[abs(literal) - 1]: literal > 0 for literal in literals}

    def constraint(self, index: int) -> Record:
        if index == len(self.sentence.constraints) and (line := self.sentence.objective):
            return {"line": line.line, "text": f"{line.text}, {self._bound()}"}
        constraint = self.sentence.constraints[index]
        return {"line": constraint.line, "text": constraint.text}

    def input(self) -> Record:
        names, constraints = self.sentence.names, self.sentence.constraints
        return {"format": "formula", "variables": len(names), "constraints": len(constraints)}

    def goal(self) -> str:
        under = " under the assumptions" if self.assume else ""
        if self.refute:
            return f"counterexample{under}"
        constraints = counted(len(self.sentence.constraints), "constraint")
        bound = "" if self.k is None else f" {self._bound()}"
        return f"way to satisfy {constraints}{bound}{under}"

    def obstacle(self) -> str | None:
        return "it is a tautology" if self.refute else None

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        if options.weighted and not self.sentence.objective:
            raise InputError(f"formula has nothing to optimise, so it has no WCNF; {_ADD_ONE}")
        return encode(
            self.sentence,
            cnf,
            constraints,
            options,
            assume=self.assume,
            refute=self.refute,
            k=self.k,
        )

    def terms(self, max_clauses: int = MAX_CLAUSES) -> list[dict[str, bool]]:
        """The terms of the disjunctive normal form."""
        if self.sentence.prefix:
            raise InputError("a formula with quantifiers has no disjunctive normal form")
        if self.seeks_optimum:
            warn("the objective is left out of the disjunctive form; give -k K to bound it")
        return disjunctive_form(self.sentence, self.assume, self.k, max_clauses)

    @action(
        Option(
            "Only print the disjunctive normal form.",
            excludes=("tautology", "all", "count", "limit", "weighted", "wcnf_legacy"),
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
        return decode(self.sentence, values)

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        return map(printable, map(spelt, self.sentence.names))

    def check(self, solution: Solution) -> None:
        given = solution["values"]
        require(given.keys() == set(self.sentence.names), "the variables are not the formula's")
        require(self.assume.items() <= given.items(), "an assumption does not hold")
        holds = self.sentence.evaluate(self._row(solution))
        if self.refute:
            require(not all(holds), "it is no counterexample")
        elif not all(holds):
            raise CheckError(f"line {self.sentence.constraints[holds.index(0)].line} is false")
        if self.k is not None and (value := self.objective(solution)) is not None:
            require(value >= self.k if self.maximise else value <= self.k, "it misses the bound")

    def truth(self, solution: Solution | None) -> bool | None:
        number = {name: v for v, name in enumerate(self.sentence.names)}
        given = solution["values"] if solution else {}
        if not self.assume.items() >= {(n, given[n]) for n in self.assume if n in given}:
            return False
        fixed = {number[name]: value for name, value in (self.assume | given).items()}
        tables = Tables.within_reach(self.sentence.blocks(), fixed, self.sentence.evaluation_rows())
        if tables is None:
            return None
        rows = [tables.row(v) for v in range(len(number))]
        return tables.quantified(reduce(and_, self.sentence.evaluate(rows, tables.ones)))

    def listing(self, solution: Solution) -> Listing:
        values = solution["values"]
        headline = f"{sum(values.values()):,} of {counted(len(values), 'variable')} true"
        rows = [[name, "true" if value else "false"] for name, value in values.items()]
        kind = "a counterexample, with " if self.refute else ""
        if (objective := self.objective(solution)) is not None:
            kind = f"objective {objective:,}, with "
        return Listing(kind + headline, ["name", "value"], rows, grouped=True)

    def record(self) -> Record:
        """A sentence with sums has a key of its own, so that a release without them refuses it."""
        settings = {"assume": self.assume, "refute": self.refute}
        if self.sentence.has_sums():
            return {"sentence_with_sums": self.sentence.record(), **settings, "k": self.k}
        return {"sentence": self.sentence.record(), **settings}

    @classmethod
    def from_record(cls, record: Record) -> "Propositional":
        sentence = Sentence.from_record(record.get("sentence") or record["sentence_with_sums"])
        return cls(sentence, record["assume"], record["refute"], record.get("k"))

    def _row(self, solution: Solution) -> list[int]:
        return [int(solution["values"][name]) for name in self.sentence.names]

    def _bound(self) -> str:
        return f"with an objective of at {'least' if self.maximise else 'most'} {self.k:,}"


def _assumptions(texts: Sequence[str]) -> dict[str, bool]:
    assumed: dict[str, bool] = {}
    for text in map(str.strip, texts):
        negative = text.startswith(("~", "!", "¬"))
        name = text[negative:].strip().strip('"')
        if assumed.setdefault(name, not negative) == negative:
            raise UsageError(f"--assume makes {name!r} both true and false")
    return assumed

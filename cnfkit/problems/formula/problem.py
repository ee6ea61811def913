"""Make every constraint of a sentence true."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import and_
from typing import Annotated, Any

from cnfkit.analysis.truth_tables import Tables
from cnfkit.cnf.formula import MAX_CLAUSES, Formula
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions, MaxClauses
from cnfkit.core.portfolio import Method, Worker
from cnfkit.core.problem import Layout, Listing, Record, Report, Solution, Values, action
from cnfkit.core.sentence_problem import Assumed, Bound, SentenceProblem, assumptions
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.formula.encode import decode, disjunctive_form, encode
from cnfkit.problems.formula.read.parsing import parse_formula, read_formula, spelt
from cnfkit.support.errors import InputError, UsageError, warn
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted, printable
from cnfkit.text.source import TextEncoding


class Propositional(SentenceProblem):
    """`constraints` is a formula's text, one expression or several, or what `read_formula` gave.

    The variables in `assume` have those values. With `refute`, a solution is a counterexample.
    If there is an objective, `k` is the value that a solution must reach. A sentence with integers
    is encoded as a `ConstraintModel` is.
    """

    name = "formula"
    encodings = ("tseitin", "plaisted-greenbaum", "switching", "distribute")
    encoding_flags = "--method --encoding"
    examples = (
        "-e '(~f -> g) & ~(g | h)' --solve",
        "-e 'a & (a -> b) -> b' --tautology",
        "-e '3*a + 2*b - c <= 4' -e 'maximize 2*a + b - c' --solve",
        "-e 'x, y in 1..9' -e 'x * y = 12' -e 'x < y' --all",
        "instances/line-up.logic --backbone --assume '~Gil'",
    )
    how_to_optimise = "add a line 'minimize SUM' or 'maximize SUM'"

    def __init__(
        self,
        constraints: Any,
        assume: Mapping[str, int] | None = None,
        refute: bool = False,
        k: int | None = None,
    ) -> None:
        is_text = isinstance(constraints, str)
        super().__init__(parse_formula(constraints) if is_text else constraints, assume, refute, k)
        inner = {self.sentence.names[v] for _, block in self.sentence.prefix for v in block}
        for name in inner.intersection(self.assume):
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
        assume: Assumed = (),
        tautology: Annotated[
            bool, Option("Prove it valid, or give a counterexample.", solves=True)
        ] = False,
        text_encoding: TextEncoding = None,
        k: Bound = None,
    ) -> "Propositional":
        """Any formula: one constraint a line.

        By falling precedence: ~, sums such as 3*a - b <= 2, &, xor, |, -> and <->. Also true,
        false, if-then-else, atmost(K, ...), forall, 'let NAME = ...', 'minimize SUM', sympy and
        LaTeX. 'x, y in 0..9' declares integers.
        """
        if (file is None) == (not expression):
            raise UsageError("give FILE or -e TEXT, and not both")
        if file is None:
            sentence = parse_formula("\n".join(expression), "-e")
        else:
            sentence = read_formula(file, text_encoding=text_encoding)
        return cls(sentence, assumptions(assume, sentence.names), tautology, k)

    @property
    def _is_boolean(self) -> bool:
        return self.sentence.domains is None and self.sentence.shown is None

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        if not self._is_boolean:
            return super().portfolio(bounds, options)
        return [Worker(Method.PRIMAL), Worker(Method.LINEAR, 2, delay=0.2), Worker(Method.MAXSAT)]

    def trivial(self) -> tuple[int, None]:
        if not (self._is_boolean and (line := self.sentence.objective)):
            return super().trivial()
        return line.constant + sum(w for w in line.weights if (w > 0) == line.maximise), None

    def incremental_for(self, k: int | None, bounds: Bounds) -> tuple[Optimisation, int | None]:
        return (self, None) if self._is_boolean else super().incremental_for(k, bounds)

    def facts(self, satisfiable: bool) -> Record:
        return {"tautology": not satisfiable} if self.refute else {}

    def backbone(self, literals: Sequence[int], notes: Record) -> Record:
        if not self._is_boolean:
            return super().backbone(literals, notes)
        return {self.sentence.names[abs(literal) - 1]: literal > 0 for literal in literals}

    def obstacle(self) -> str | None:
        return "it is a tautology" if self.refute else None

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        if not self._is_boolean:
            if not options.encoding_was_filled_in:
                warn("--method has no effect on a formula with integers or arrays")
            return super().encode(cnf, constraints, options)
        self._require_objective_for(options)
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
        if self.sentence.prefix or self.sentence.domains is not None:
            having = "quantifiers" if self.sentence.prefix else "integers"
            raise InputError(f"a formula with {having} has no disjunctive normal form")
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
        return decode(self.sentence, values) if self._is_boolean else super().decode(values, notes)

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        if not self._is_boolean:
            return super().meanings(name, shape, notes)
        return map(printable, map(spelt, self.sentence.names))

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
        if not self._is_boolean:
            return super().listing(solution)
        values = solution["values"]
        headline = f"{sum(values.values()):,} of {counted(len(values), 'variable')} true"
        rows = [[name, "true" if value else "false"] for name, value in values.items()]
        return Listing(self._kind_of(solution) + headline, ["name", "value"], rows, grouped=True)

    def _spelt(self, name: str) -> str:
        return spelt(name)

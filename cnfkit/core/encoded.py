"""A formula, with what is needed to decode its models into checked solutions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cnfkit.cnf.directives import Directives
from cnfkit.cnf.formula import Formula, Span
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.model import Model
from cnfkit.core.names import indexed
from cnfkit.core.objective import Objective, Scale
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Encoder, Layout, Problem, Record, Solution, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.pseudo_boolean.choosing import TOO_HEAVY
from cnfkit.encodings.simplifying import KEPT, extended
from cnfkit.support.errors import CheckError, InputError, warn
from cnfkit.support.registry import unknown_name

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints


@dataclass(frozen=True)
class Encoded:
    """A formula, and the problem that it encodes. With no problem, a solution is just a model."""

    formula: Formula
    spans: dict[str, Span]  # The variables that make up a solution.
    problem: Problem | None = None
    options: EncodeOptions = field(default_factory=EncodeOptions)
    layout: Layout = field(default_factory=lambda: Layout(countable=True))
    edited: bool = False  # The file has changed since cnfkit wrote it.
    scale: Scale | None = None  # Converts the cost of a weighted formula to the problem's value.
    negated: Sequence[int] = ()  # Variables whose signs were flipped after encoding.
    used: frozenset[str] = frozenset()  # Which of the options, such as "amo", it used.
    input: dict[str, Any] | None = None  # The format and size of the file that it came from.
    directives: Directives = field(default_factory=Directives)  # That file's, for model counters.
    # For `decode` alone: the constraints of an OPB or KNF file, which `formula` then leaves out.
    system: "LinearConstraints | None" = None
    # After shuffling or xorifying, row v has the literals whose XOR stands for the variable v + 1.
    # The spans keep the old numbers.
    carriers: Literals | None = None
    assumed: Sequence[int] = ()  # The formula ends with a unit clause for each of these.
    decoder: Callable[[Values, Record], Solution] | None = None  # In place of the problem's own.
    # What this formula was simplified from. The layout's notes have the variables that were kept.
    original: "Encoded | None" = None
    # With no problem: the user named the spans, so a header keeps them.
    has_own_names: bool = False

    @classmethod
    def plain(cls, formula: Formula) -> "Encoded":
        return cls(formula, dict(formula.spans))

    @property
    def objective(self) -> Objective:
        assert self.layout.objective is not None
        return self.layout.objective

    def what_was_read(self) -> dict[str, Any]:
        """The result's `input`. For a CNF with a header, it also describes the instance."""
        if self.problem:
            return self.problem.input() | (self.input or {})
        size = {"variables": self.formula.variable_count, "clauses": self.formula.total_count}
        return self.input or {"format": None, **size}

    def named_variables(self) -> Literals:
        """The variables that tell one solution from another."""
        shown = self.layout.directives.shown
        return self.solution_variables() if shown is None else shown

    def solution_variables(self) -> Literals:
        """The variables that a solution is read from, whether or not the file shows them."""
        arrays = [x.ravel() for n, x in self._literals.items() if n not in self.layout.incidental]
        variables = np.abs(np.concatenate([np.empty(0, dtype=np.int32), *arrays]))
        return variables if self.carriers is None else np.sort(variables)

    def values(self, model: Model) -> Values:
        return {name: np.bitwise_xor.reduce(model[x], -1) for name, x in self._literals.items()}

    @property
    def is_xorified(self) -> bool:
        """Whether it has a problem, each of whose variables has become an XOR of several."""
        return bool(self.problem) and self.carriers is not None and self.carriers.shape[1] > 1

    def names(self) -> dict[int, str]:
        """The meaning of each named variable, by number. `~` marks one whose sign was flipped."""
        if self.original:
            old, new = self.original.names(), self._literals[KEPT][:, 0].tolist()
            pairs = zip(new, self.layout.notes[KEPT], strict=True)
            return {
                abs(x): ("~" * (x < 0) + old[v]).removeprefix("~~") for x, v in pairs if v in old
            }
        names = {}
        for name, x in self._literals.items():
            shape, width = x.shape[:-1], x.shape[-1]
            if self.problem:
                meanings = self.problem.meanings(name, shape, self.layout.notes)
            else:
                meanings = indexed(name, *shape)
            if width > 1:
                meanings = (f"{text}#{i}" for text in meanings for i in range(1, width + 1))
            for literal, meaning in zip(x.ravel().tolist(), meanings, strict=True):
                names[abs(literal)] = "~" * (literal < 0) + meaning
        return dict(sorted(names.items()))

    def as_encoded(self, literals: Sequence[int]) -> list[int]:
        """Literals of named variables, with the numbers and signs that the problem gave them."""
        if self.problem is None:
            return list(literals)
        given = np.zeros(2 * self.formula.variable_count + 1, dtype=np.int32)
        for name, span in self.spans.items():
            x = self._literals[name][..., 0]
            given[x], given[-x] = span.variables(), -span.variables()
        return sorted(given[list(literals)].tolist(), key=abs)

    @cached_property
    def _literals(self) -> dict[str, Literals]:
        """For each span, with one more axis, the literals whose XOR is each variable's value."""
        arrays = {}
        for name, span in self.spans.items():
            x = span.variables()
            x = x[..., None] if self.carriers is None else self.carriers[x - 1]
            arrays[name] = np.where(np.isin(np.abs(x), self.negated), -x, x) if self.negated else x
        return arrays

    def solution(self, model: Model) -> Solution:
        """Check the model against the formula, decode it, and check that against the problem."""
        model.check(self.formula)
        if self.original:
            kept, values = np.array(self.layout.notes[KEPT], np.int32), self.values(model)[KEPT]
            return self.original.solution(extended(self.original.formula, kept, values))
        if self.problem is None:
            return {"model": model.true_literals(self.named_variables()).tolist()}
        solution = (self.decoder or self.problem.decode)(self.values(model), self.layout.notes)
        try:
            self.problem.check(solution)
        except CheckError as error:
            raise CheckError(f"the model satisfies the formula, and yet {error}") from None
        return solution


class LinearProblem(NamedTuple):
    """A problem with its bounds left whole.

    `system` has every constraint. `clauses` has only the clauses, and decodes a model.
    Where there is a goal, `scale` converts its value to the problem's own.
    """

    system: "LinearConstraints"
    clauses: Encoded
    scale: Scale | None = None


def encode_problem(
    problem: Problem,
    options: EncodeOptions,
    *,
    quiet: bool = False,
    constraints: Constraints | None = None,
    encoder: Encoder | None = None,
) -> Encoded:
    """Build the formula. Unless `quiet`, warn of options with no effect and of dropped input.

    A search is `quiet`. It may leave k out, to ask whether there is any solution.
    Given `constraints`, it is built in their formula, and its objective is left to the caller.
    """
    options = with_encoding(problem, options)
    if not isinstance(problem, Optimisation):
        if options.weighted:
            raise InputError(f"{problem.name} has nothing to optimise, so it has no WCNF")
    elif (
        problem.needs_k
        and problem.k is None
        and not (options.weighted or options.incremental or quiet)
    ):
        raise InputError(f"{problem.name} needs a value for k, to be written as a CNF")
    softened = options.weighted and not constraints
    if options.strengthen and not (constraints or quiet):
        encoder = Encoder(strengthened)
    constraints = constraints or options.constraints(Formula(options.max_clauses))
    cnf = constraints.formula
    encode, decoder = encoder or Encoder(type(problem).encode)
    layout = encode(problem, cnf, constraints, options)
    encoded = Encoded(cnf, cnf.spans, problem, options, layout, used=frozenset(constraints.used))
    encoded = replace(encoded, directives=layout.directives, decoder=decoder)
    if softened:
        encoded.objective.soften(cnf)
        encoded = replace(encoded, scale=encoded.objective.scale)
    if not quiet:
        problem.warn_of_dropped()
        if isinstance(problem, Optimisation) and problem.seeks_optimum:
            if options.weighted:
                problem.warn_of_no_tie_break()
            else:
                problem.warn_of_no_bound()
        warn_of_unused(options, constraints.used, "this formula")
        if options.counting and options.symmetry:
            warn("--symmetry has no effect when solutions are listed or counted")
    return encoded


def strengthened(
    problem: Problem, cnf: Formula, constraints: Constraints, options: EncodeOptions
) -> Layout:
    """Like the problem's own `encode`, with lower bounds built into the formula."""
    from cnfkit.encodings.strengthening.step import Strengthening

    holding = Strengthening(cnf, options.amo, options.card, options.pb)
    layout = problem.encode(cnf, holding, options)
    holding.encode_with(constraints)
    return layout


def warn_of_unused(options: EncodeOptions, used: set[str], where: str) -> None:
    if TOO_HEAVY in used:
        warn(f"some weights are too large for --pb {options.pb}, so their sums get --pb auto")
    for option in "amo", "card", "pb", "int":
        if getattr(options, option) is not None and option not in used:
            warn(f"--{option} has no effect on {where}: no constraint is encoded with it")


def with_encoding(problem: Problem, options: EncodeOptions) -> EncodeOptions:
    """Check the option `encoding`, or fill in the problem's default."""
    if options.encoding is None:
        return replace(
            options, encoding=next(iter(problem.encodings), None), encoding_was_filled_in=True
        )
    if not problem.encodings:
        raise InputError(f"{problem.name} has only one model, so it takes no encoding")
    if options.encoding not in problem.encodings:
        raise InputError(unknown_name("encoding", options.encoding, list(problem.encodings)))
    return options

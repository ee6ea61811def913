"""Watching conflict-driven clause learning at work on a CNF."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from cnfkit.analysis.cdcl import Cdcl, Conflict, Event
from cnfkit.api.subjects import Subject, encoded_form, keywords_of
from cnfkit.cnf.model import Model
from cnfkit.core.encoded import Encoded
from cnfkit.report import pictures, trace
from cnfkit.report.canvas import picture_format
from cnfkit.support.errors import InputError, warn
from cnfkit.support.parameters import Option
from cnfkit.support.wording import counted
from cnfkit.text.output import open_output, write_lines
from cnfkit.text.source import PathName


def _literals(text: str) -> list[int]:
    try:
        return [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise ValueError("write it as literals with commas between, such as 1,2,-3.") from None


@dataclass(frozen=True, kw_only=True)
class ExplainOptions:
    decide: Annotated[
        Sequence[int], Option("Decide these first.", metavar="1,2,-3", parse=_literals)
    ] = ()
    max_conflicts: Annotated[int, Option("Then stop (default 1,000).", least=1)] = 1000
    dot: Annotated[
        PathName | None, Option("Write a conflict's graph for Graphviz.", writes=True)
    ] = None
    draw: Annotated[PathName | None, Option("Draw it: .svg, .png or .pdf.", writes=True)] = None
    conflict: Annotated[int, Option("Which conflict (default 1).", least=1)] = 1


@keywords_of(ExplainOptions)
def explain(subject: Subject, options: ExplainOptions) -> "Explanation":
    """The steps of a small CDCL solver. It runs when `lines` or `as_dict` is called."""
    if options.draw:
        picture_format(os.fspath(options.draw), "--draw")
    encoded = encoded_form(subject)
    count = encoded.formula.variable_count
    if encoded.formula.weighted or encoded.formula.prefix:
        raise InputError("explain takes a plain CNF, with no weights or quantifiers")
    for literal in options.decide:
        if not 0 < abs(literal) <= count:
            raise InputError(f"--decide has {literal}, but the variables are 1..{count}")
    return Explanation(encoded, options)


@dataclass(frozen=True)
class Explanation:
    encoded: Encoded
    options: ExplainOptions

    def lines(self) -> Iterator[str]:
        solver, last = self._solver(), None
        for last in self._events(solver):
            yield from trace.event_lines(last, solver.clauses)
        status, why, _ = self._outcome(solver, last)
        yield f"{status}: {why}"

    def as_dict(self) -> dict[str, Any]:
        solver, steps, last = self._solver(), [], None
        for last in self._events(solver):
            steps.append(trace.event_record(last))
        status, _, solution = self._outcome(solver, last)
        keys = "level", "learned", "backjump"
        return {
            "conflicts": [{key: step[key] for key in keys} for step in steps if step.get("uip")],
            "status": status,
            "solution": solution,
            "checked": solution is not None,
            "steps": steps,
            "input": self.encoded.what_was_read(),
        }

    def _solver(self) -> Cdcl:
        formula = self.encoded.formula
        return Cdcl(formula, formula.variable_count, self.options.decide)

    def _events(self, solver: Cdcl) -> Iterator[Event]:
        options, conflicts = self.options, 0
        for event in solver:
            yield event
            if isinstance(event, Conflict):
                conflicts += 1
                if conflicts == options.conflict:
                    self._save_graph(event, solver.clauses)
                if conflicts == options.max_conflicts:
                    break
        if conflicts < options.conflict and (options.dot or options.draw):
            warn(f"the run had {counted(conflicts, 'conflict')}, so no graph is written")

    def _outcome(self, solver: Cdcl, last: Event | None) -> tuple[str, str, dict[str, Any] | None]:
        if (model := solver.model) is not None:
            solution = self.encoded.solution(Model(np.array(model, dtype=np.int32), len(model)))
            return "SAT", " ".join(map(str, model)), solution
        if isinstance(last, Conflict) and last.uip is None:
            return "UNSAT", "the last conflict rests on no decision", None
        return "UNKNOWN", "the limit on conflicts was reached", None

    def _save_graph(self, conflict: Conflict, clauses: list[list[int]]) -> None:
        if self.options.dot:
            with open_output(self.options.dot) as stream:
                write_lines(stream, trace.dot_lines(conflict, clauses))
        if self.options.draw:
            learned = " ".join(map(str, conflict.learned))
            title = f"Conflict at level {conflict.level}: learn ({learned})"
            pictures.draw(
                trace.conflict_figure(conflict, clauses), title, os.fspath(self.options.draw)
            )

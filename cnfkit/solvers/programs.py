"""Solvers that are programs: DIMACS without comments goes in, and text comes out."""

import os
import re
import subprocess
import tempfile
import threading
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from shutil import which

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.model import Model
from cnfkit.dimacs.answer import Answer, read_answer
from cnfkit.dimacs.writer import dimacs_pieces
from cnfkit.solvers.base import Session, Solver, Verdict
from cnfkit.solvers.child import Child
from cnfkit.support.commands import split_command
from cnfkit.support.deadline import Deadline
from cnfkit.support.errors import InputError, OutputError, SolverError
from cnfkit.text.source import Source, lines_in_blocks

# The exit codes that state a verdict. clasp uses 30 for SAT when its search is complete.
_CLAIMS = {10: True, 30: True, 20: False}
# The exit codes of a program that has reached a limit: the usual one, CryptoMiniSat's, that of
# some MaxSAT solvers, and that of `timeout`. clasp exits with 1, and says why in a comment.
_GAVE_UP = {0, 15, 40, 124}
_CLASP_STOPPED = re.compile(rb"^c (?:TIME LIMIT|INTERRUPTED) *: 1", re.MULTILINE)
_LARGEST_SEED = 2_000_000_000  # Every program takes the seeds from 1 to this.
# A program is stopped once it has printed this many bytes more than a model needs.
_MAX_CHATTER = 1 << 28
_TRIVIAL = "p cnf 1 1\ne 1 0\n1 0\n"
_CNF, _WCNF, _OUT, _PROOF = "{cnf}", "{wcnf}", "{out}", "{proof}"


@dataclass(frozen=True)
class Program(Solver):
    """In `command`, `{cnf}` and `{out}` stand for files that replace standard input and output.

    `seed_option` is added unless the seed is 0, and `newer_option` if the installed version needs
    it. If `reads_wcnf` is set, the program gets the older WCNF format, or the 2022 format in the
    file `{wcnf}`. Set `needs_prefix` if it prints values only for quantified variables.
    """

    kind = "program"

    command: tuple[str, ...]
    seed_option: tuple[str, ...] = ()
    proof_option: tuple[str, ...] = ()
    reads_wcnf: bool = False
    needs_prefix: bool = False
    newer_option: str | None = None

    @classmethod
    def from_command_line(cls, line: str) -> "Program":
        """Split as a shell would, though none is run."""
        try:
            command = tuple(split_command(line))
        except ValueError as error:
            raise InputError(f"the solver command {line!r} has {str(error).lower()}") from None
        if not command:
            raise InputError("the solver command is empty")
        return cls(
            os.path.basename(command[0]),
            "A command of the user's",
            command,
            reads_wcnf=True,
            quantifiers=True,
            proves=_PROOF in line,
        )

    @property
    def maxsat(self) -> bool:
        return self.reads_wcnf

    def missing(self) -> str | None:
        program = self.command[0]
        if which(program):
            return None
        return f"{program!r} is not " + ("a program" if os.sep in program else "on PATH")

    def open(self, formula: Formula, seed: int = 0) -> Session:
        program, *arguments = self.command
        in_range = (seed - 1) % _LARGEST_SEED + 1
        options = [part.format(seed=in_range) for part in self.seed_option] if seed else []
        if (newer := self.newer_option) and _needs(newer, which(program) or program, *arguments):
            options.append(newer)
        return _Session(formula, self, [program, *options, *arguments])

    def proving(self, path: str) -> "Program":
        parts = (*self.command, *self.proof_option)
        return replace(self, command=tuple(part.replace(_PROOF, path) for part in parts))

    def minimise(
        self, formula: Formula, deadline: Deadline, seed: int = 0
    ) -> Generator[int | Verdict, None, None]:
        yield self.open(formula, seed).solve(deadline)


class _Session(Session):
    def __init__(self, formula: Formula, program: Program, command: list[str]) -> None:
        super().__init__(formula)
        self._name = program.name
        self._needs_prefix = program.needs_prefix
        self._command = command

    def solve(
        self, deadline: Deadline, assumptions: Sequence[int] = (), conflicts: int | None = None
    ) -> Verdict:
        formula = self._with_units(assumptions)
        variables, quantified = formula.variable_count, bool(formula.prefix)
        if self._needs_prefix:
            # DepQBF crashes on a formula with no clause, so it gets one more.
            formula.add([extra := formula.auxiliary()])
            formula.quantify([extra], universal=False)
        # A program that reads only WCNF gets a plain CNF as WCNF with no soft clauses.
        formula.weighted = formula.weighted or any(_WCNF in part for part in self._command)
        names = {
            _CNF: "formula.wcnf" if formula.weighted else "formula.cnf",
            _WCNF: "formula-2022.wcnf",
            _OUT: "answer.txt",
            _PROOF: "unwanted.drat",
        }
        with ExitStack() as cleanup:
            command, files, scratch = self._command, {}, ""
            for mark, name in names.items():
                if any(mark in part for part in command):
                    scratch = scratch or cleanup.enter_context(
                        tempfile.TemporaryDirectory(prefix="cnfkit-")
                    )
                    files[mark] = os.path.join(scratch, name)
                    command = [part.replace(mark, files[mark]) for part in command]
            stored = files.keys() - {_OUT, _PROOF}
            for mark in stored:
                _store(formula, files[mark], deadline, legacy=mark == _CNF)
            child = cleanup.enter_context(closing(Child(self._name, command, scratch)))
            # The formula is fed from a thread, since a program may print before it has read all.
            feeder = threading.Thread(
                target=_feed, args=(child, None if stored else formula), daemon=True
            )
            feeder.start()
            # The feeder must end before the child's pipes are closed: two threads cannot close one.
            cleanup.callback(feeder.join)
            cleanup.callback(child.kill)
            with child.until(deadline):
                answer = self._answer(child, files.get(_OUT), formula.variable_count)
        if self._needs_prefix and answer.literals is not None:
            answer = replace(answer, literals=answer.literals[np.abs(answer.literals) <= variables])
        return verdict_of(answer, variables, self._name, quantified=quantified)

    def _answer(self, child: Child, out: str | None, variables: int) -> Answer:
        printed = b"".join(self._output(child, _MAX_CHATTER + 16 * variables))
        code = child.wait()
        last_line = printed.strip().rpartition(b"\n")[2]
        if code < 0:
            raise child.failure()
        source = f"the output of {self._name}"
        try:
            if out and os.path.exists(out) and os.path.getsize(out):
                answer = read_answer(Source(out).blocks(), source)
            else:
                answer = read_answer(lines_in_blocks([printed], source), source)
        except InputError as error:
            raise child.failure(f"gave no usable answer: {error.fact}", last_line) from None
        # After a list of models, the exit code is about the search for one more.
        claim = answer.satisfiable if answer.listed else _CLAIMS.get(code, answer.satisfiable)
        if claim != answer.satisfiable or (answer.satisfiable is False and code not in (0, 20)):
            raise child.failure("printed a verdict that its exit code contradicts")
        if answer.satisfiable is None and not (code in _GAVE_UP or _CLASP_STOPPED.search(printed)):
            raise child.failure()
        return answer

    def _output(self, child: Child, limit: int) -> Iterator[bytes]:
        while piece := child.stdout.read(1 << 16):
            limit -= len(piece)
            if limit < 0:
                raise SolverError(f"{self._name} was stopped: it printed far more than an answer")
            yield piece


def verdict_of(answer: Answer, variables: int, solver: str, *, quantified: bool = False) -> Verdict:
    """Convert a solver's printed answer to a verdict on a formula with `variables` variables."""
    if quantified:
        given = None if answer.literals is None else Model(answer.literals, variables)
        return Verdict(answer.satisfiable, given)
    if not answer.satisfiable:
        return Verdict(answer.satisfiable)
    if answer.literals is None and variables:
        raise SolverError(
            f"{solver} says SATISFIABLE, but gave no model; some, like MiniSat, only write it to "
            "a result file, which is {out} in a solver command"
        )
    model = Model(answer.literals_for(variables), variables, allow_extra=True)
    return Verdict(True, model, answer.cost, answer.optimal)


@cache
def _needs(option: str, program: str, *arguments: str) -> bool:
    """Whether the program's help lists the option, or it fails on a trivial formula without it.

    The option itself is not tried, since DepQBF dumps core on one that it does not know.
    """
    run = partial(subprocess.run, input=_TRIVIAL, capture_output=True, errors="replace", timeout=10)
    try:
        listed = option in run([program, "--help"]).stdout
        return listed or run([program, *arguments]).returncode not in _CLAIMS
    except (OSError, subprocess.TimeoutExpired):
        return False


def _store(formula: Formula, path: str, deadline: Deadline, *, legacy: bool) -> None:
    try:
        with open(path, "wb") as stream:
            for piece in dimacs_pieces(formula, legacy=legacy):
                stream.write(piece)
                deadline.check()
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror}; set TMPDIR") from None


def _feed(child: Child, formula: Formula | None) -> None:
    # A program that stops reading has ended, or been killed; its output will tell which.
    with suppress(OSError), child.stdin:
        if formula is not None:
            child.stdin.writelines(dimacs_pieces(formula, legacy=True))

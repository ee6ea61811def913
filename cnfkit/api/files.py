"""Writing a problem to a file, and reading any file of clauses or constraints."""

import os
import re
from dataclasses import replace
from functools import partial
from typing import IO, TYPE_CHECKING

from cnfkit.api.headers import header_of, with_problem
from cnfkit.api.subjects import Cubed, Subject, encoded_form, keywords_of
from cnfkit.cnf.directives import Directives
from cnfkit.cnf.formula import MAX_CLAUSES as MAX_CLAUSES
from cnfkit.cnf.formula import Formula
from cnfkit.core.encoded import Encoded, LinearProblem, encode_problem
from cnfkit.core.options import EncodeOptions
from cnfkit.core.options import MaxClauses as MaxClauses
from cnfkit.core.problem import Problem
from cnfkit.core.registry import problem_class
from cnfkit.dimacs.header import PREFIX
from cnfkit.dimacs.linear_reader import Format as Format
from cnfkit.dimacs.linear_reader import Relaxed as Relaxed
from cnfkit.dimacs.writer import dimacs_pieces, icnf_pieces
from cnfkit.support.errors import InputError, warn
from cnfkit.text.output import open_output
from cnfkit.text.source import PathName, Source

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints

_OWN_VARIABLES = "x"  # What the problem `encode` calls those of its file.
_UNNAMED = "variables"  # What the reader calls those of a plain CNF.
_WHOLE_SUFFIX = re.compile(r"\.(opb|knf)(\.(gz|xz|bz2|zst))?$")


@keywords_of(EncodeOptions)
def encode(problem: Problem, options: EncodeOptions) -> Encoded:
    """The problem's formula, ready for `write`, `solve`, `solutions` or `count`.

    If it is `weighted`, the objective is there too, as soft clauses. With `projection`, each
    solution is one assignment to the variables that it shows to a model counter.
    """
    if not options.projection:
        return encode_problem(problem, options)
    encoded = encode_problem(problem, replace(options, counting=True))
    if encoded.formula.prefix or not encoded.layout.countable:
        raise InputError("the models of this formula do not match solutions, so none are shown")
    return replace(encoded, directives=Directives.showing(encoded.named_variables()))


def write(
    subject: Subject | LinearProblem,
    destination: PathName | IO[bytes],
    *,
    plain: bool = False,
    legacy: bool = False,
    opb_2024: bool = False,
) -> None:
    """Write DIMACS to a path, whole or not at all, or to a binary stream.

    Unless it is `plain`, it has a header with the problem, or with a `Formula`'s names. Lines for
    model counters stay in any case.
    A weighted formula is written as WCNF: that of 2022, or with `legacy` the older.
    What `as_opb` or `as_knf` gave is written in that format, and a formula with cubes as iCNF.
    With `opb_2024`, the first line of an OPB also has `#equal=` and `intsize=`.
    """
    if isinstance(subject, LinearProblem):
        encoded = subject.clauses
        write_to = partial(_write_whole, subject, plain=plain, opb_2024=opb_2024)
    else:
        encoded = encoded_form(subject)
        if isinstance(subject, Formula) and subject.spans.keys() - {_UNNAMED}:
            encoded = replace(encoded, has_own_names=True)
        write_to = partial(_write, encoded, plain=plain, legacy=legacy)
    if encoded.directives.lost_weights:
        warn("the weights for counting are left out; only 'c p weight' lines are kept")
    if isinstance(destination, str | os.PathLike):
        named = _WHOLE_SUFFIX.search(os.fspath(destination))
        if named and not isinstance(subject, LinearProblem):
            message = f"it gets DIMACS despite its name; for {named[1].upper()}, give --{named[1]}"
            warn(message, os.fspath(destination))
        with open_output(destination) as stream:
            write_to(stream)
    else:
        write_to(destination)


def _write_whole(whole: LinearProblem, stream: IO[bytes], plain: bool, opb_2024: bool) -> None:
    from cnfkit.dimacs.linear_writer import knf_pieces, opb_pieces

    system, encoded = whole.system, replace(whole.clauses, scale=whole.scale)
    header = None if plain else header_of(encoded, system)
    pieces = partial(opb_pieces, opb_2024=opb_2024) if system.format == "opb" else knf_pieces
    stream.writelines(pieces(system, header.lines() if header else ()))


def _write(encoded: Encoded, stream: IO[bytes], plain: bool, legacy: bool) -> None:
    if isinstance(encoded, Cubed):
        stream.writelines(icnf_pieces(encoded.formula, encoded.cubes))
        return
    if not plain and (header := header_of(encoded)):
        stream.writelines(header.lines())
    elif not plain:
        if encoded.formula.weighted and not legacy:
            size = encoded.formula.variable_count, encoded.formula.total_count
            stream.write(b"%swcnf %d %d\n" % (PREFIX, *size))
        for start in range(0, len(encoded.negated), 64):
            variables = " ".join(map(str, encoded.negated[start : start + 64]))
            stream.write(b"%snegated %s\n" % (PREFIX, variables.encode()))
    stream.writelines(
        dimacs_pieces(encoded.formula, legacy=legacy, directives=encoded.directives.lines)
    )


def read_cnf(
    path: PathName, *, relaxed: bool = False, wcnf: bool = False, max_clauses: int = MAX_CLAUSES
) -> Encoded:
    """Read a CNF or WCNF file, and with it the problem in its header, if cnfkit wrote it.

    OPB, WBO, KNF, CNF+ and XOR lines are encoded, and an objective becomes soft clauses.
    """
    return as_clauses(read_file(path, "wcnf" if wcnf else None, relaxed, max_clauses))


def read_file(
    path: PathName, format: str | None = None, relaxed: bool = False, max_clauses: int = MAX_CLAUSES
) -> Encoded:
    """Like `read_cnf`, but constraints that are no clauses are left in the result's `system`."""
    from cnfkit.dimacs import reader  # Writing starts sooner without it.

    source = Source(path)
    file = reader.read_cnf(source, relaxed=relaxed, format=format, max_clauses=max_clauses)
    if file.system:
        variables = Formula(max_clauses)
        variables.declare(_OWN_VARIABLES, file.system.variables)
        read, file = file.system.input(), replace(file, formula=variables)
    else:
        read = {
            "format": file.formula.format,
            "variables": file.formula.variable_count,
            "clauses": file.formula.total_count,
        }
    if file.directives.shown is not None:
        read["shown"] = len(file.directives.shown)
    if file.header:
        encoded = with_problem(file, file.header, source)
    else:
        problem = _problem_of(file.system) if file.system else None
        encoded = replace(Encoded.plain(file.formula), problem=problem)
    return replace(encoded, input=read, directives=file.directives, system=file.system)


def as_subject(read: Encoded) -> Encoded | Problem:
    """What to solve, from `read_file`. A system with no header is a problem of its own."""
    if read.problem and read.problem.prints_as_solver:
        return read.problem
    return as_clauses(read)


def as_clauses(read: Encoded) -> Encoded:
    """Encode the `system` that `read_file` found, if it found one."""
    if read.system is None:
        return read
    limit, weighted = read.formula.max_clauses, read.system.goal is not None
    own = encode_problem(
        _problem_of(read.system), EncodeOptions(weighted=weighted, max_clauses=limit)
    )
    if read.problem is None or read.problem.prints_as_solver or (weighted and not read.scale):
        return replace(own, input=read.input)
    scale = None
    if read.scale and own.scale:  # From a cost to the file's goal, and on to the problem's value.
        scale = replace(read.scale, offset=read.scale.value(own.scale.offset))
    return replace(read, formula=own.formula, scale=scale, system=None)


def _problem_of(system: "LinearConstraints") -> Problem:
    return problem_class("encode")(system, prints_as_solver=True)  # type: ignore[call-arg]

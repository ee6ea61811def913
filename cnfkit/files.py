"""CNF files that describe themselves: an encoded problem to DIMACS, and back."""

from dataclasses import asdict, replace
from typing import IO

from cnfkit.cnf.formula import MAX_CLAUSES, Formula, Span
from cnfkit.dimacs.header import PREFIX, Header, damaged
from cnfkit.dimacs.reader import CnfFile, read_cnf
from cnfkit.dimacs.writer import dimacs_pieces
from cnfkit.errors import InputError, warn
from cnfkit.problems.base import Layout, Options, Problem
from cnfkit.problems.encoded import Encoded
from cnfkit.problems.objective import Scale
from cnfkit.problems.registry import PROBLEMS, problem_class
from cnfkit.text.source import Source

_STORED_OPTIONS = ("amo", "card", "encoding", "symmetry", "seed")


def write(
    encoded: Encoded, stream: IO[bytes], *, plain: bool = False, legacy: bool = False
) -> None:
    """Write the formula, with a header unless it is `plain` or has no problem behind it.

    Directives for model counters are part of its meaning, so they stay even if it is `plain`.
    """
    if encoded.directives.lost_weights:
        warn("the weights for counting are left out; only 'c p weight' lines are kept")
    if not plain and encoded.problem is not None:
        stream.writelines(_header(encoded, encoded.problem).lines())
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


def load(
    source: Source, *, relaxed: bool = False, wcnf: bool = False, max_clauses: int = MAX_CLAUSES
) -> Encoded:
    """Read any formula. If cnfkit wrote it, its problem comes back too, and nothing is encoded."""
    file = read_cnf(source, relaxed=relaxed, wcnf=wcnf, max_clauses=max_clauses)
    read = {
        "format": file.formula.format,
        "variables": file.formula.variable_count,
        "clauses": file.formula.total_count,
    }
    if file.directives.shown is not None:
        read["shown"] = len(file.directives.shown)
    return replace(_with_problem(file, source, max_clauses), input=read, directives=file.directives)


def _with_problem(file: CnfFile, source: Source, max_clauses: int) -> Encoded:
    if file.header is None:
        return Encoded.plain(file.formula)
    if str(file.header.problem) not in PROBLEMS:
        raise source.error(
            f"this cnfkit does not know the problem {file.header.problem!r}; upgrade"
        )
    try:
        encoded = _restored(file.header, file.formula)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        raise damaged("it does not fit its problem or its formula", source.name) from None
    if encoded.edited:
        warn(
            "the formula differs from what cnfkit wrote, so UNSAT or an optimum would "
            "speak of this file alone, and not of the problem in its header",
            source.name,
        )
    return replace(encoded, options=replace(encoded.options, max_clauses=max_clauses))


def _header(encoded: Encoded, problem: Problem) -> Header:
    options = {name: getattr(encoded.options, name) for name in _STORED_OPTIONS}
    scale = asdict(encoded.scale) if encoded.scale else None
    return Header(
        summary=f"Find a {problem.goal()}",
        problem=problem.name,
        options={name: value for name, value in options.items() if value is not None},
        instance=problem.record(),
        layout={
            "size": [encoded.formula.variable_count, encoded.formula.total_count],
            "fingerprint": encoded.formula.fingerprint(),
            "variables": {name: span._asdict() for name, span in encoded.spans.items()},
            "countable": encoded.layout.countable,
            "incidental": encoded.layout.incidental,
            "notes": encoded.layout.notes,
            **({"scale": scale} if encoded.formula.weighted else {}),
            **({"negated": encoded.negated} if encoded.negated else {}),
            **({"edited": True} if encoded.edited else {}),
        },
    )


def _restored(header: Header, formula: Formula) -> Encoded:
    layout = header.layout
    spans = {
        name: Span(span["first"], tuple(span["shape"]))
        for name, span in layout["variables"].items()
    }
    if not all(1 <= s.first <= formula.variable_count + 1 - s.size for s in spans.values()):
        raise InputError("variables outside the formula")
    problem = problem_class(header.problem).from_record(header.instance)
    size = [formula.variable_count, formula.total_count]
    scale = Scale(**layout["scale"]) if layout.get("scale") else None
    if scale is None and formula.total_count == formula.clause_count:
        formula.weighted = False  # A CNF in the clothes of a WCNF has no optimum to speak of.
    return Encoded(
        formula,
        spans,
        problem,
        Options(
            **{name: header.options[name] for name in _STORED_OPTIONS if name in header.options}
        ),
        Layout(layout["countable"], layout["notes"], incidental=tuple(layout["incidental"])),
        edited="edited" in layout
        or (layout["size"], layout["fingerprint"]) != (size, formula.fingerprint()),
        scale=scale,
        negated=[int(variable) for variable in layout.get("negated", [])],
    )

"""Putting an encoded problem into a header, and getting it back."""

from dataclasses import asdict, replace
from typing import TYPE_CHECKING

from cnfkit.cnf.formula import Formula, Span
from cnfkit.cnf.literals import checked
from cnfkit.core.encoded import Encoded
from cnfkit.core.objective import Scale
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Problem, Record
from cnfkit.core.registry import is_problem, problem_class
from cnfkit.dimacs.header import Header, damaged
from cnfkit.support.errors import InputError, warn
from cnfkit.text.source import Source

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints
    from cnfkit.dimacs.reader import CnfFile

_STORED_OPTIONS = ("amo", "card", "pb", "encoding", "symmetry", "seed")


def with_problem(file: "CnfFile", header: Header, source: Source) -> Encoded:
    """The file's formula, with the problem that its header describes."""
    if not is_problem(str(header.problem)):
        raise source.error(
            f"this cnfkit does not know the problem {header.problem!r}; upgrade, or "
            "install the package that adds it"
        )
    try:
        encoded = _restored(header, file.formula, file.system)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        raise damaged("it does not fit its problem or its formula", source.name) from None
    if encoded.edited:
        warn(
            "the formula differs from what cnfkit wrote, so UNSAT or an optimum would "
            "speak of this file alone, and not of the problem in its header",
            source.name,
        )
    return replace(encoded, options=replace(encoded.options, max_clauses=file.formula.max_clauses))


def _identity(formula: Formula, system: "LinearConstraints | None") -> Record:
    """What shows whether a file has been edited."""
    if system:
        return {"size": [system.variables, system.size], "fingerprint": system.fingerprint()}
    size = [formula.variable_count, formula.total_count]
    return {"size": size, "fingerprint": formula.fingerprint()}


def header_of(
    encoded: Encoded, problem: Problem, system: "LinearConstraints | None" = None
) -> Header:
    options = {name: getattr(encoded.options, name) for name in _STORED_OPTIONS}
    scale = asdict(encoded.scale) if encoded.scale else None
    carriers = encoded.carriers
    return Header(
        summary=f"Find a {problem.goal()}",
        problem=problem.name,
        options={name: value for name, value in options.items() if value is not None},
        instance=problem.record(),
        layout={
            **_identity(encoded.formula, system),
            "variables": {name: span._asdict() for name, span in encoded.spans.items()},
            "countable": encoded.layout.countable,
            "incidental": encoded.layout.incidental,
            "notes": encoded.layout.notes,
            **({"scale": scale} if encoded.formula.weighted or scale else {}),
            **({"negated": encoded.negated} if encoded.negated else {}),
            **({} if carriers is None else {"carriers": carriers, "xor": carriers.shape[1]}),
            **({"edited": True} if encoded.edited else {}),
        },
    )


def _restored(header: Header, formula: Formula, system: "LinearConstraints | None") -> Encoded:
    layout = header.layout
    spans = {
        name: Span(span["first"], tuple(span["shape"]))
        for name, span in layout["variables"].items()
    }
    carriers, count = None, formula.variable_count
    if "carriers" in layout:
        carriers = checked(layout["carriers"], count, constants=False).reshape(-1, layout["xor"])
        count = len(carriers)
    if not all(1 <= s.first <= count + 1 - s.size for s in spans.values()):
        raise InputError("variables outside the formula")
    problem = problem_class(header.problem).from_record(header.instance)
    scale = Scale(**layout["scale"]) if layout.get("scale") else None
    if scale is None and formula.total_count == formula.clause_count:
        formula.weighted = False  # A CNF in the clothes of a WCNF has no optimum to speak of.
    return Encoded(
        formula,
        spans,
        problem,
        EncodeOptions(
            **{name: header.options[name] for name in _STORED_OPTIONS if name in header.options}
        ),
        Layout(layout["countable"], layout["notes"], incidental=tuple(layout["incidental"])),
        edited="edited" in layout or not _identity(formula, system).items() <= layout.items(),
        scale=scale,
        negated=[int(variable) for variable in layout.get("negated", [])],
        carriers=carriers,
    )

"""Putting an encoded problem into a header, and getting it back."""

from dataclasses import asdict, replace
from typing import TYPE_CHECKING

import numpy as np

from cnfkit.cnf.formula import Formula, Span
from cnfkit.cnf.literals import checked
from cnfkit.core.encoded import Encoded
from cnfkit.core.objective import Scale
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record
from cnfkit.core.registry import is_problem, problem_class
from cnfkit.dimacs.header import Header, damaged
from cnfkit.encodings.simplifying import KEPT
from cnfkit.support.errors import InputError, warn
from cnfkit.text.source import Source

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints
    from cnfkit.dimacs.reader import CnfFile

_STORED_OPTIONS = ("amo", "card", "pb", "int", "encoding", "symmetry", "strengthen", "seed")
# In place of a problem's name. The instance is then the original formula, with its own header.
_SIMPLIFIED = "simplified"
# The same, for a `Formula` of the user's. It has no instance, but its variables have names.
_NAMED = "named"


def with_problem(file: "CnfFile", header: Header, source: Source) -> Encoded:
    """The file's formula, with the problem that its header describes."""
    if header.problem not in (_SIMPLIFIED, _NAMED) and not is_problem(str(header.problem)):
        raise source.error(
            f"this cnfkit does not know the problem {header.problem!r}; upgrade, or "
            "install the package that adds it"
        )
    try:
        encoded = _restored(header, file.formula, file.system)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        raise damaged("it does not fit its problem or its formula", source.name) from None
    if encoded.edited and encoded.has_own_names:
        warn("the formula differs from what cnfkit wrote, so its names are dropped", source.name)
        return Encoded.plain(file.formula)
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


def header_of(encoded: Encoded, system: "LinearConstraints | None" = None) -> Header | None:
    """None for a formula that is all there is to know."""
    instance: Record
    if original := encoded.original:
        inner, formula = header_of(original), original.formula
        summary, name = "A simplified formula", _SIMPLIFIED
        instance = {"variables": formula.variable_count, "clauses": formula.flat()}
        instance["header"] = inner and inner._asdict()
    elif problem := encoded.problem:
        summary, name, instance = f"Find a {problem.goal()}", problem.name, problem.record()
    elif encoded.has_own_names:
        summary, name, instance = "A formula with named variables", _NAMED, {}
    else:
        return None
    options = {name: getattr(encoded.options, name) for name in _STORED_OPTIONS}
    options["strengthen"] = options["strengthen"] or None
    scale = asdict(encoded.scale) if encoded.scale else None
    carriers = encoded.carriers
    return Header(
        summary=summary,
        problem=name,
        options={name: value for name, value in options.items() if value is not None},
        instance=instance,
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
    original = _original(header.instance) if header.problem == _SIMPLIFIED else None
    if original:
        problem = original.problem
        checked(layout["notes"][KEPT], original.formula.variable_count).reshape(spans[KEPT].shape)
    elif header.problem == _NAMED:
        problem = None
    else:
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
        original=original,
        has_own_names=header.problem == _NAMED,
    )


def _original(instance: Record) -> Encoded:
    formula, chunk = Formula(), np.array(instance["clauses"], dtype=np.int32)
    formula.declare("x", instance["variables"])
    checked(chunk[chunk != 0], formula.variable_count, constants=False)
    formula.add_chunk(chunk)
    inner = instance["header"]
    return _restored(Header(**inner), formula, None) if inner else Encoded.plain(formula)

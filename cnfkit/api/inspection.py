"""What kind of formula this is, and the same formula in another form."""

from collections import Counter
from dataclasses import fields, replace
from typing import Annotated, Any

import numpy as np

from cnfkit.analysis.renaming import horn_renaming
from cnfkit.analysis.two_sat import is_binary
from cnfkit.api.subjects import Cubed, Subject, encoded_form
from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, clause_lengths, clause_starts
from cnfkit.cnf.rewriting import in_three_literals, with_negated
from cnfkit.cnf.scrambling import shuffled, xor_literals, xorified
from cnfkit.core.encoded import Encoded
from cnfkit.core.problem import Layout
from cnfkit.encodings.simplifying import KEPT, simplified
from cnfkit.search.options import MOST_CUBES, check_number_of_cubes
from cnfkit.support.errors import InputError, UsageError, warn
from cnfkit.support.parameters import Option
from cnfkit.support.registry import unknown_name
from cnfkit.support.wording import counted

TARGETS = ("cnf", "3cnf", "horn", "wcnf", "wcnf-legacy", "icnf")


def info(subject: Subject) -> dict[str, Any]:
    """The keys of `cnfkit info --json`. Widths and classes are those of the hard clauses."""
    encoded = encoded_form(subject)
    formula = encoded.formula
    widths: Counter[int] = Counter()
    for chunk in formula.chunks():
        counts = np.bincount(clause_lengths(chunk))
        sizes = np.flatnonzero(counts)
        widths.update(dict(zip(sizes.tolist(), counts[sizes].tolist(), strict=True)))
    renaming = horn_renaming(formula)
    shown = encoded.directives.shown
    return {
        "format": formula.format,
        "problem": encoded.problem.name if encoded.problem else None,
        "variables": formula.variable_count,
        "clauses": formula.total_count,
        "soft_clauses": formula.total_count - formula.clause_count,
        "quantifier_blocks": len(formula.quantifiers()) if formula.prefix else 0,
        "literals": sum(width * count for width, count in widths.items()),
        "max_width": max(widths, default=0),
        "widths": {str(width): widths[width] for width in sorted(widths)},
        "horn": renaming == [],
        "two_cnf": all(map(_is_two_cnf, formula.chunks())),
        "renamable_horn": renaming is not None,
        "renaming": renaming,
        "input": encoded.what_was_read(),
        "shown": None if shown is None else len(shown),
    }


def _is_two_cnf(chunk: Literals) -> bool:
    starts, ends = clause_starts(chunk), np.flatnonzero(chunk == 0)
    wide = np.flatnonzero(ends - starts > 2)
    return all(is_binary(chunk[starts[clause] : ends[clause]].tolist()) for clause in wide)


def names(subject: Subject) -> dict[int, str]:
    """What each named variable means, by its number, as in `{5: "color[Oak,2]"}`."""
    encoded = encoded_form(subject)
    is_named = encoded.problem or (encoded.original or encoded).has_own_names
    if not is_named and encoded.input is not None:
        fact = "was simplified from one without a" if encoded.original else "has no cnfkit"
        raise InputError(f"the formula {fact} header, so its variables have no names")
    if encoded.original:
        warn("the formula was simplified, so only the variables that remain are named")
    return encoded.names()


def convert(
    subject: Subject,
    to: Annotated[str | None, Option("The form to write:", choices=TARGETS)] = None,
    *,
    simplify: Annotated[bool, Option("Shrink it by CaDiCaL's preprocessing.")] = False,
    shuffle: Annotated[bool, Option("Permute the variables, signs and clauses.")] = False,
    xorify: Annotated[
        int | None, Option("Put an XOR of N new variables for each.", least=1)
    ] = None,
    seed: Annotated[int, Option("Fixes the shuffle (default 0).", most=2_000_000_000)] = 0,
    cubes: Annotated[
        int | None, Option("For icnf: split into about N cubes.", least=1, most=MOST_CUBES)
    ] = None,
) -> Encoded:
    """Simplify, xorify, shuffle, and make "3cnf", "horn", "wcnf" or "cnf". Models still decode.

    With "icnf", the result also has `cubes`, which `write` puts after the clauses.
    """
    encoded = Encoded(**_fields_of(encoded_form(subject)))  # Without any earlier cubes.
    if (to == "icnf") != (cubes is not None):
        raise UsageError("--to icnf and --cubes N go together")
    if to is not None and to not in TARGETS:
        raise InputError(unknown_name("form", to, list(TARGETS)))
    if seed < 0 or (xorify is not None and xorify < 1):
        raise InputError("xorify must be at least 1, and the seed at least 0")
    if encoded.directives.fault:
        warn(str(encoded.directives.fault))
    if simplify:
        encoded = _simplified(encoded)
    if xorify and xorify > 1:
        if encoded.directives.shown is not None:
            warn("--xorify multiplies the number of assignments to the variables that are shown")
        encoded = _carried(encoded, *xorified(encoded.formula, xorify))
    if shuffle:
        encoded = _carried(encoded, *shuffled(encoded.formula, seed))
    if cubes is not None:
        return _with_cubes(encoded, cubes)
    return encoded if to is None else _in_form(encoded, to)


def _fields_of(encoded: Encoded) -> dict[str, Any]:
    return {field.name: getattr(encoded, field.name) for field in fields(Encoded)}


def _simplified(encoded: Encoded) -> Encoded:
    if encoded.formula.format != "cnf":
        raise InputError(f"--simplify is for a CNF, and this is {encoded.formula.format.upper()}")
    if encoded.directives.lines:
        raise InputError("--simplify changes the count; delete the lines for model counters first")
    formula, kept = simplified(encoded.formula)
    layout = Layout(countable=False, notes={KEPT: kept})
    result = Encoded(formula, formula.spans, encoded.problem, encoded.options, layout)
    return replace(result, edited=encoded.edited, input=encoded.input, original=encoded)


def _with_cubes(encoded: Encoded, number: int) -> Cubed:
    from cnfkit.search.cubes.cover import check_cover
    from cnfkit.search.cubes.splitting import cubes_of

    check_number_of_cubes(number)
    if encoded.formula.weighted or encoded.formula.prefix:
        raise InputError("iCNF has no soft clauses and no quantifiers")
    check_cover(cubes := cubes_of(encoded, number))
    return Cubed(**_fields_of(encoded), cubes=cubes)


def _carried(encoded: Encoded, formula: Formula, rows: Literals) -> Encoded:
    """`rows` has the literals of the new formula that stand for each variable of the old."""
    old = encoded.carriers
    if old is None:
        last = max((span.first + span.size for span in encoded.spans.values()), default=1)
        old = np.arange(1, last, dtype=np.int32)[:, None]
    old = np.where(np.isin(np.abs(old), encoded.negated), -old, old)
    carriers = xor_literals(rows, old).reshape(len(old), old.shape[1] * rows.shape[1])
    layout = encoded.layout
    countable = layout.countable and (rows.shape[1] == 1 or encoded.problem is None)
    return replace(
        encoded,
        formula=formula,
        carriers=carriers,
        negated=(),
        layout=replace(layout, countable=countable, directives=layout.directives.carried_by(rows)),
        directives=encoded.directives.carried_by(rows),
    )


def _in_form(encoded: Encoded, to: str) -> Encoded:
    formula = encoded.formula
    soft = counted(formula.total_count - formula.clause_count, "soft clause")
    if formula.prefix and "wcnf" in to:
        raise InputError("WCNF has no quantifiers")
    if formula.weighted and to in ("3cnf", "horn"):
        raise InputError(f"this is a WCNF, with {soft}; --to cnf leaves its hard clauses")
    if to == "3cnf":
        return replace(encoded, formula=in_three_literals(formula))
    if to == "horn":
        renaming = horn_renaming(formula)
        if renaming is None:
            raise InputError("the formula is not renamable Horn: no choice of signs makes it Horn")
        flips = np.array(renaming, dtype=np.int32)
        negated = np.setxor1d(flips, encoded.negated).astype(np.int32).tolist()
        directives = encoded.directives.with_negated(flips)
        return replace(
            encoded, formula=with_negated(formula, flips), negated=negated, directives=directives
        )
    if to == "cnf" and formula.weighted:
        warn(f"a CNF has only hard clauses, so it leaves out {soft}")
        hard = formula.emptied()
        hard.extend(formula)
        return replace(encoded, formula=hard, scale=None)
    formula = formula.copy()
    formula.weighted = "wcnf" in to
    return replace(encoded, formula=formula)

"""Rewriting a formula: into 3-CNF, or with some signs flipped."""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, clause_starts


def in_three_literals(formula: Formula) -> Formula:
    """Each long clause becomes a chain: (a b c d e) is (a b s) (-s c t) (-t d e)."""
    narrow = formula.emptied()
    for chunk in formula.chunks():
        starts = clause_starts(chunk)
        lengths = np.diff(starts, append=len(chunk))
        position = np.arange(len(chunk)) - np.repeat(starts, lengths)
        cuts = np.flatnonzero((position >= 2) & (position <= np.repeat(lengths, lengths) - 3))
        links = narrow.auxiliaries(len(cuts))
        joints = np.stack([links, 0 * links, -links], axis=1)
        narrow.add_chunk(np.insert(chunk, np.repeat(cuts, 3), joints.ravel()))
    if formula.prefix:
        added = np.arange(formula.variable_count, narrow.variable_count) + 1
        narrow.quantify(added, universal=False)
    return narrow


def with_negated(formula: Formula, variables: Literals) -> Formula:
    signs = np.ones(formula.variable_count + 1, dtype=np.int32)
    signs[variables] = -1
    renamed = formula.emptied()
    for chunk in formula.chunks():
        renamed.add_chunk(chunk * signs[np.abs(chunk)])
    return renamed

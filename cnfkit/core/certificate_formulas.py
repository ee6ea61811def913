"""The formulas that a certificate's proof may refute.

The verifier writes the same clauses with code of its own, so a fault here gets a proof rejected.
docs/reference/certificate-format.md gives the clauses, and the numbers of their variables.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Bits, bordered, clauses_by_key
from cnfkit.core.portfolio import Subproblem
from cnfkit.core.problem import Encoder, Layout, Problem, Record, Solution
from cnfkit.core.vertex_choice import VertexChoice
from cnfkit.graphs.algorithms.greedy_coloring import (
    Colors,
    classes_of,
    color_count,
    most_constrained_order,
)
from cnfkit.graphs.algorithms.quick_cliques import full_cliques
from cnfkit.graphs.graph import Graph
from cnfkit.verifier.drat import MAX_CLAUSES

_PAIRWISE_UP_TO = 40  # Colours.

_Numbers = NDArray[np.integer]


def as_coloring(
    part: Subproblem,
    graph: Graph,
    k: int,
    clique: list[int],
    solution_of: Callable[[Colors], Solution],
    numbers: _Numbers,
    more: Record | None = None,
) -> Subproblem:
    """Give the verifier's formula to a subproblem that colours this graph with k colours.

    `numbers` has the certificate's number for each vertex. `more` adds fields to the witness.
    """
    fixed = clique[:k]
    ordered = most_constrained_order(graph, fixed) if k - len(fixed) > 1 else []
    first = np.array([*fixed, *ordered], dtype=np.intp)
    order = np.r_[first, np.delete(np.arange(graph.order), first)]
    places = np.argsort(order)
    full = full_cliques(graph, k) if len(clique) == k > 2 else np.empty((0, k), dtype=np.intp)
    at_most_one = part.options.amo is not None and k <= _PAIRWISE_UP_TO

    def write(cnf: Formula) -> None:
        cnf.reserve(len(graph.edges) * k)
        has = cnf.variables("x", graph.order, k)[places]
        cnf.add_rows(has)
        if at_most_one:
            cnf.add_each(*(-has[:, colors] for colors in np.triu_indices(k, 1)))
        cnf.add_each(*-has[graph.edges.T])
        cnf.add_each(has[fixed, np.arange(len(fixed))])
        cnf.add_rows(has[full].transpose(0, 2, 1))
        if ordered:
            later = has[ordered, len(fixed) :]
            used = bordered(cnf.auxiliaries(*later[:, 1:].shape), FALSE, (1, 0), (0, 0))
            cnf.add_each(-later[:, 1:], used[:-1])
            cnf.add_each(-used[1:], used[:-1], later[:, :-1])

    facts = {
        "kind": "proof",
        **(more or {}),
        "colors": k,
        "vertices": numbers[order],
        "fixed": len(fixed),
        "ordered": len(ordered),
        "at_most_one": at_most_one,
        "full_cliques": numbers[full],
    }
    return _rewritten(
        part,
        write,
        lambda x: solution_of(x.argmax(axis=1)[places]),
        lambda proof: facts | {"proof": proof},
    )


def as_choice(
    part: Subproblem,
    problem: VertexChoice,
    classes: Colors,
    numbers: _Numbers,
    witness_of: Callable[[list[Record]], Record],
    *,
    joined: bool,
) -> Subproblem:
    """Give the verifier's formula to a subproblem that chooses k vertices.

    They must all be `joined`, or else none. No solution has two vertices of one of the `classes`.
    `witness_of` makes the whole witness from its parts.
    """
    graph, count = problem.graph, color_count(classes)
    empty, places = max(count - problem.k, 0), np.argsort(np.argsort(classes, kind="stable"))

    def write(cnf: Formula) -> None:
        cnf.reserve(math.comb(graph.order, 2) - len(graph.edges) if joined else 0)
        chosen = cnf.variables("x", graph.order)[places]
        cnf.add_rows(-chosen[(graph.complement() if joined else graph).edges])
        cnf.reserve(2 * count * empty)
        # more_than[c, j]: over j of the classes 0..c are empty.
        more_than = cnf.auxiliaries(count, empty + 1)
        cnf.add_each(-more_than[:, -1])
        cnf.add_each(-more_than[:-1, :-1], more_than[1:, :-1])
        each = np.arange(count)
        cnf.add_chunk(clauses_by_key(np.r_[classes, each], np.r_[chosen, more_than[:, 0]]))
        later = classes > 0
        keys = np.r_[classes[later], each[1:], each[1:]]
        for j in range(empty):
            literals = np.r_[chosen[later], -more_than[:-1, j], more_than[1:, j + 1]]
            cnf.add_chunk(clauses_by_key(keys, literals))

    facts = {"kind": "proof", "classes": classes_of(classes, numbers), "empty": empty}
    return _rewritten(
        part,
        write,
        lambda x: problem.solution_of(np.flatnonzero(x[places])),
        lambda proof: witness_of([facts | {"proof": proof}]),
    )


def _rewritten(
    part: Subproblem,
    write: Callable[[Formula], None],
    read: Callable[[Bits], Solution],
    witness: Callable[[bytes], Record],
) -> Subproblem:
    """`write` makes a formula whose one named array is `x`, and `read` decodes that array."""

    def encode(problem: Problem, cnf: Formula, *_: object) -> Layout:
        write(cnf)
        return Layout(countable=False)

    options = replace(part.options, max_clauses=min(part.options.max_clauses, MAX_CLAUSES))
    encoder = Encoder(encode, lambda values, notes: read(values["x"]))
    return part._replace(options=options, encoder=encoder, witness=witness)

"""A CDCL run as text, as JSON, and as the implication graph of a conflict."""

from collections.abc import Iterator, Sequence
from typing import Any

from cnfkit.analysis.cdcl import Assignment, Conflict, Event
from cnfkit.core.figures import FAINT, Network

Clauses = Sequence[Sequence[int]]


def event_lines(event: Event, clauses: Clauses) -> Iterator[str]:
    def named(index: int) -> str:
        return f"clause {index + 1} {_clause(clauses[index])}"

    if isinstance(event, Assignment):
        if event.reason is None:
            yield f"level {event.level}: decide {event.literal}"
        else:
            yield f"  propagate {event.literal}, by {named(event.reason)}"
        return
    yield f"  conflict at level {event.level}: {named(event.clause)} is false"
    if event.uip is None:
        return
    reasons = {step.literal: step.reason for step in event.trail}
    for literal, resolvent in event.resolved:
        reason = named(reasons[literal] or 0)
        yield f"    resolve on {abs(literal)} with {reason}: {_clause(resolvent)}"
    cut = " ".join(str(-literal) for literal in event.learned)
    yield f"  the first UIP is {event.uip}, and the cut lies after {cut}"
    yield f"  learn {named(len(clauses) - 1)}"
    yield f"backjump to level {event.backjump}"


def event_record(event: Event) -> dict[str, Any]:
    """Clauses count from 1 here, as in the text."""
    if isinstance(event, Conflict):
        facts = {key: getattr(event, key) for key in ("level", "learned", "backjump", "uip")}
        return {"event": "conflict", **facts, "clause": event.clause + 1}
    if event.reason is None:
        return {"event": "decide", "literal": event.literal, "level": event.level}
    return {"event": "propagate", **event._asdict(), "reason": event.reason + 1}


def conflict_graph(
    conflict: Conflict, clauses: Clauses
) -> tuple[list[Assignment], list[tuple[int, int, int]]]:
    """The implication graph: assignments, and arcs (from, to, clause). Node 0 is the conflict."""
    arcs = [(-literal, 0, conflict.clause) for literal in clauses[conflict.clause]]
    needed, nodes = {arc[0] for arc in arcs}, []
    for step in reversed(conflict.trail):
        if step.literal in needed:
            nodes.append(step)
            if step.reason is not None:
                causes = [-literal for literal in clauses[step.reason] if literal != step.literal]
                needed.update(causes)
                arcs += [(cause, step.literal, step.reason) for cause in causes]
    return nodes[::-1], arcs[::-1]


def dot_lines(conflict: Conflict, clauses: Clauses) -> Iterator[str]:
    """Decisions are boxes, the first UIP has two rims, and the arcs of the cut are dashed."""
    nodes, arcs = conflict_graph(conflict, clauses)
    yield from ["digraph conflict {", "  rankdir=LR;", '  "0" [label="conflict", shape=octagon];']
    for literal, level, reason in nodes:
        style = ", shape=box" * (reason is None) + ", peripheries=2" * (literal == conflict.uip)
        yield f'  "{literal}" [label="{literal} @ {level}"{style}];'
    for cause, effect, clause in arcs:
        cut = _is_cut(conflict, cause, effect)
        yield f'  "{cause}" -> "{effect}" [label="c{clause + 1}"{", style=dashed" * cut}];'
    yield "}"


def conflict_figure(conflict: Conflict, clauses: Clauses) -> Network:
    """Each assignment stands one column after the last of its causes. The cut's arcs stand out."""
    nodes, arcs = conflict_graph(conflict, clauses)
    number = {literal: i for i, literal in enumerate([*(node.literal for node in nodes), 0])}
    columns = [0] * len(number)
    for cause, effect, _ in arcs:
        columns[number[effect]] = max(columns[number[effect]], columns[number[cause]] + 1)
    kinds = [2 if n.literal == conflict.uip else 1 if n.reason is None else FAINT for n in nodes]
    return Network(
        [*(f"{node.literal} @ {node.level}" for node in nodes), "conflict"],
        [(number[cause], number[effect]) for cause, effect, _ in arcs],
        [*kinds, 3],
        [2 * _is_cut(conflict, cause, effect) for cause, effect, _ in arcs],
        columns,
        ["decision", "first UIP, and the cut", "conflict"],
        directed=True,
    )


def _is_cut(conflict: Conflict, cause: int, effect: int) -> bool:
    conflict_side = [0, *(literal for literal, _ in conflict.resolved)]
    return -cause in conflict.learned and effect in conflict_side


def _clause(literals: Sequence[int]) -> str:
    return f"({' '.join(map(str, literals))})"

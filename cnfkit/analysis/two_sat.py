"""2-CNF in linear time, by strongly connected components (Aspvall, Plass and Tarjan, 1979)."""

from collections.abc import Sequence
from itertools import chain


def is_binary(clause: Sequence[int]) -> bool:
    return len(clause) <= 2 or len(set(clause)) <= 2


def solve_two_sat(clauses: Sequence[Sequence[int]]) -> list[int] | None:
    """A literal for each variable that occurs, or None if there is no model."""
    if not all(clauses):
        return None
    # The implication graph, as linked lists in flat arrays. Literal -v indexes from the end.
    size = 2 * max(map(abs, chain.from_iterable(clauses)), default=0) + 1
    first, following, target = [0] * size, [0], [0]
    for clause in clauses:
        a, b = clause if len(clause) == 2 else (min(clause), max(clause))
        following.append(first[-a])
        first[-a] = len(target)
        following.append(first[-b])
        first[-b] = len(target) + 1
        target += b, a

    # Tarjan's algorithm finds components in reverse topological order, so each can be made true
    # unless its negation already is. `low` is 0 before a visit, and `size` once in a component.
    low, model, stack = [0] * size, list[int](), [0]
    for root in target[1:]:
        if low[root] or low[-root]:
            continue
        low[root], path = 1, [(root, 1)]
        stack.append(root)
        while path:
            literal, depth = path[-1]
            if arc := first[literal]:
                first[literal], other = following[arc], target[arc]
                if not low[other]:
                    low[other] = len(stack)
                    path.append((other, len(stack)))
                    stack.append(other)
                elif low[other] < low[literal]:
                    low[literal] = low[other]
                continue
            path.pop()
            if low[literal] < depth:
                low[path[-1][0]] = min(low[path[-1][0]], low[literal])
                continue
            component = stack[depth:]
            del stack[depth:]
            if -literal in component:
                return None
            if low[-literal] < size:
                model += component
            for member in component:
                low[member] = size
    return model

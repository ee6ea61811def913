"""Horn formulas, in which no clause has two positive literals."""

from collections import defaultdict
from collections.abc import Iterable, Sequence


def is_horn(clause: Sequence[int]) -> bool:
    return len({literal for literal in clause if literal > 0}) <= 1


def least_model(clauses: Iterable[Sequence[int]]) -> list[int] | None:
    """The variables that must be true, in linear time (Dowling and Gallier, 1984).

    Each clause counts its premises that are not yet true, and fires at zero.
    """
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    missing, heads, queue = [], [], []
    for index, clause in enumerate(clauses):
        head = premises = 0
        for literal in clause:
            if literal > 0:
                head = literal
            else:
                waiting[-literal].append(index)
                premises += 1
        heads.append(head)
        missing.append(premises)
        if not premises:
            queue.append(head)
    true: dict[int, None] = {}
    for variable in queue:
        if not variable:
            return None
        if variable not in true:
            true[variable] = None
            for index in waiting.get(variable, ()):
                missing[index] -= 1
                if not missing[index]:
                    queue.append(heads[index])
    return list(true)

"""Horn formulas, in which no clause has two positive literals."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from cnfkit.analysis.two_sat import solve_two_sat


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


def horn_renaming(clauses: Iterable[Sequence[int]], variables: int) -> list[int] | None:
    """Variables whose negation makes the formula Horn, or None if none do (Lewis, 1978).

    Read literal l as "l is positive after the renaming". At most one literal of each clause may
    then hold. That is a 2-CNF, which a sequential counter keeps linear in size.
    """
    fresh, pairs, occurring, horn = count(variables + 1), [], set[int](), True
    for clause in clauses:
        distinct = list(dict.fromkeys(clause))
        horn = horn and is_horn(distinct)
        occurring.update(distinct)
        before = distinct[0] if distinct else 0  # Holds if any literal so far does.
        for position, literal in enumerate(distinct[1:], 2):
            pairs.append((-before, -literal))
            if position < len(distinct):
                either = next(fresh)
                pairs += (-before, either), (-literal, either)
                before = either
    model = [] if horn else solve_two_sat(pairs)
    if model is None:
        return None
    return sorted(-v for v in model if v < 0 and (v in occurring or -v in occurring))

"""A finite automaton accepts the word (Quimper and Walsh 2007).

It is unrolled, with a literal for each state that a place can have on some accepting run. A state
and a letter imply the next state. Each state and each letter implies one of its supports.

Only FlatZinc has it, and never negated. nodes.py adds that each letter is in the alphabet.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from cnfkit.cnf.literals import FALSE
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import Clauses
from cnfkit.modelling.domain import Domain


def require(out: Clauses, when: int, automaton: tuple[Any, ...], word: Sequence[Integer]) -> None:
    transitions, start, accepting = automaton
    alphabet = Domain.between(1, len(transitions[0]))
    letters = [(x.domain & alphabet).values() for x in word]
    reached = [{start}]
    for possible in letters:
        reached.append({transitions[q - 1][c - 1] for q in reached[-1] for c in possible} - {0})
    after = {q: out.new() for q in sorted(reached.pop().intersection(accepting))}
    for x, possible, states in zip(word[::-1], letters[::-1], reached[::-1], strict=True):
        before, literals = {}, [x.equals(c) for c in possible]
        sources: dict[int, list[int]] = defaultdict(list)
        for q in sorted(states):
            targets = [after.get(transitions[q - 1][c - 1], FALSE) for c in possible]
            if onward := set(targets) - {FALSE}:
                here = before[q] = out.new()
                out.add(-here, *sorted(onward))
                for letter, target in zip(literals, targets, strict=True):
                    out.flat += (-here, -letter, target, 0)
                    if target != FALSE:
                        sources[letter].append(here)
                for target in onward:
                    sources[target].append(here)
        for literal in [*literals, *after.values()]:
            out.add(-when, -literal, *sources[literal])
        after = before
        out.make_room()
    out.add(-when, after.get(start, FALSE))

"""Reading what a solver printed: the competition's `s` and `v` lines, or MiniSat's result file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cnfkit.support.errors import InputError
from cnfkit.text.integers import NotAnInteger, parse_integers
from cnfkit.text.source import quoted

_OPTIMUM = b"OPTIMUM FOUND"
_VERDICTS = {
    b"SAT": True,
    b"SATISFIABLE": True,
    _OPTIMUM: True,
    b"UNSAT": False,
    b"UNSATISFIABLE": False,
    b"UNKNOWN": None,
    b"INDET": None,
    b"INDETERMINATE": None,
}
_BARE_LITERALS = re.compile(rb"[-0-9\s]+")
_BITS = re.compile(rb"[01]{2,}")
_QUANTIFIED = re.compile(rb"cnf\s+(1|0|-1)(?:\s+[0-9]+)*")
_COST = re.compile(rb"o\s+([0-9]{1,40})")
_COLOUR_CODE = re.compile(rb"\x1b\[[0-9;]*m")


@dataclass(frozen=True)
class Answer:
    """`satisfiable` is None if the solver gave up. `literals` is None if it printed no model.

    A MaxSAT solver also states its last `cost`, and whether that is `optimal`.
    """

    satisfiable: bool | None
    literals: NDArray[np.int64] | None = None
    cost: int | None = None
    optimal: bool = False


def read_answer(blocks: Iterable[tuple[int, bytes]], source: str) -> Answer:
    """Read all the output, skipping comments and logs. It must hold a verdict or a model."""
    verdicts: set[bool | None] = set()
    marked: list[tuple[int, bytes]] = []
    outermost: list[tuple[int, bytes]] = []
    bare: list[tuple[int, bytes]] = []
    chatter: tuple[int, bytes] | None = None
    cost: int | None = None
    empty, optimal, superseded = True, False, False
    for first_line, block in blocks:
        for number, raw in enumerate(_COLOUR_CODE.sub(b"", block).split(b"\n"), first_line):
            line = raw.strip()
            if not line:
                continue
            empty = False
            kind, rest = [*line.split(None, 1), b""][:2]
            if kind == b"s" and (quantified := _QUANTIFIED.fullmatch(rest)):
                rest = {b"1": b"SAT", b"0": b"UNSAT", b"-1": b"UNKNOWN"}[quantified[1]]
            if kind == b"s" and rest not in _VERDICTS:
                raise InputError(f"{quoted(line)} is no verdict on a CNF", source, number)
            if kind == b"s" or line in _VERDICTS:
                verdicts.add(_VERDICTS[rest or line])
                optimal = optimal or rest == _OPTIMUM
            elif line == b"c UNKNOWN":  # All that CaDiCaL says when it reaches a limit.
                verdicts.add(None)
            elif kind == b"v":
                if superseded:
                    marked, superseded = [], False
                marked.append((number, rest))
            elif kind == b"V":
                outermost.append((number, rest.removesuffix(b" 0")))
            elif stated := _COST.fullmatch(line):
                cost, superseded = int(stated[1]), True
            elif _BARE_LITERALS.fullmatch(line) and line.strip(b"-"):
                bare.append((number, line))
            elif kind != b"c":
                chatter = chatter or (number, line)

    if len(verdicts) > 1:
        raise InputError("it holds verdicts that contradict each other", source)
    if outermost and verdicts - {None}:  # A QBF solver may print values for UNSAT too.
        return Answer(verdicts.pop(), _model([*outermost, (0, b"0")], source))
    # Among other text, a line of numbers is a model only if a verdict announces one.
    model = marked or (bare if verdicts or not chatter else [])
    if verdicts == {False} and marked:
        raise InputError("it says UNSATISFIABLE, and yet holds a model", source)
    # A MaxSAT solver that was stopped may still have printed its best model.
    if verdicts and True not in verdicts and not (marked and cost is not None):
        return Answer(verdicts.pop())
    if verdicts or model:
        return Answer(True, _model(model, source) if model else None, cost, optimal)
    if empty:
        raise InputError("it is empty; did the solver fail?", source)
    if chatter:
        message = f"expected a verdict such as 's SATISFIABLE', but found {quoted(chatter[1])}"
        raise InputError(message, source, chatter[0])
    raise InputError("it ends before a verdict; was the solver stopped?", source)


def _model(lines: list[tuple[int, bytes]], source: str) -> NDArray[np.int64]:
    if all(_BITS.fullmatch(text) for _, text in lines):
        true = np.frombuffer(lines[-1][1], dtype=np.uint8) == ord("1")
        return np.where(true, 1, -1) * np.arange(1, len(true) + 1)
    try:
        numbers = parse_integers(b"\n".join(text for _, text in lines))
    except NotAnInteger as fault:
        message = f"expected a literal, but found {quoted(fault.token)}"
        raise InputError(message, source, lines[fault.lines_before][0]) from None
    # A solver that improves on its answer, or lists several, ends each with 0. The last counts.
    literals = np.trim_zeros(numbers, "b")
    ends = np.flatnonzero(literals == 0)
    return literals[ends[-1] + 1 :] if ends.size else literals

"""The formats of research benchmarks, in which everyone is a number: smti, hrt and rcp."""

import re
from collections.abc import Sequence
from dataclasses import replace

from cnfkit.problems.stable_matching.market import Market
from cnfkit.problems.stable_matching.read.entries import Choice, Entry, build, capacity_of
from cnfkit.support.errors import InputError, held_warnings, warn
from cnfkit.text.source import quoted

_TOKEN = re.compile(r"[()]|[^\s():,]+")
Lines = Sequence[tuple[int, str]]


def read_counted(lines: Lines, source: str, *, capacities: bool | None) -> Market:
    """The sizes of the sides, and then a line for everyone: `ID [CAPACITY] PREFS`.

    If `capacities` is None, it tries with and without them, and keeps the one with mutual lists.
    """
    if capacities is not None:
        return _counted(lines, source, capacities)
    readings, faults = [], []
    for guess in True, False:
        try:
            with held_warnings() as dropped:
                readings.append((_counted(lines, source, guess), dropped))
        except InputError as error:
            faults.append(error)
    if not readings:
        # The reading that got further is the likelier one.
        raise max(faults, key=lambda fault: fault.line or 0)
    (market, dropped), *others = [reading for reading in readings if not reading[1]] or readings
    if not others:
        for warning in dropped:
            warn(warning)
        return market
    fact = "the lists do not show whether the second number of a hospital's line is its capacity"
    raise InputError(f"{fact}; give --format hrt if it is, and --format smti if it is not", source)


def read_rcp(lines: Lines, source: str) -> Market:
    """`r ID PREFS`, `c ID PARTNER PARTNER PAIRS` with -1 for no post, and `p ID CAPACITY PREFS`."""
    residents, hospitals = [], []
    for number, line in lines:
        match _TOKEN.findall(line):
            case ["r", name, *rest]:
                residents.append(Entry(number, (name,), _ties(rest, 1, source, number)))
            case ["c", _, one, two, *rest]:
                residents.append(Entry(number, (one, two), _ties(rest, 2, source, number)))
            case ["p", name, places, *rest]:
                capacity = capacity_of(places, name, source, number)
                hospitals.append(Entry(number, (name,), _ties(rest, 1, source, number), capacity))
            case _:
                expected = "'r ID ...', 'c ID ID ID ...' or 'p ID CAPACITY ...'"
                found = quoted(line.encode())
                raise InputError(f"expected {expected}, but found {found}", source, number)
    return build(residents, hospitals, source)


def _counted(lines: Lines, source: str, capacities: bool) -> Market:
    # The sizes are on one line or two, and a line with the number of couples, 0, may come first.
    for length in range(min(len(lines), 3), 0, -1):
        sizes = [word for _, line in lines[:length] for word in line.split()]
        sizes = sizes[1:] if len(sizes) == 3 and sizes[0] == "0" else sizes
        if len(sizes) == 2 and all(re.fullmatch("[0-9]{1,9}", size) for size in sizes):
            break
    else:
        raise InputError("expected the numbers of residents and of hospitals", source, lines[0][0])
    first, second = map(int, sizes)
    if len(lines) - length != first + second:
        message = f"it has {len(lines) - length} lists, but says {first} and {second}"
        raise InputError(message, source, lines[length - 1][0])
    entries = []
    for index, (number, line) in enumerate(lines[length:]):
        name, *rest = _TOKEN.findall(line) or [line]
        capacity = None
        if capacities and index >= first:
            capacity = capacity_of(rest.pop(0) if rest else "", name, source, number)
        entries.append(Entry(number, (name,), _ties(rest, 1, source, number), capacity))
    market = build(entries[:first], entries[first:], source)
    return replace(market, format="hrt" if capacities else "smti")


def _ties(tokens: list[str], size: int, source: str, line: int) -> list[list[Choice]]:
    ties: list[list[Choice]] = []
    posts: list[str | None] = []
    within = False
    for token in tokens:
        if token in "()":
            if within == (token == "(") or posts:
                raise InputError("the brackets of a tie do not match", source, line)
            within = not within
            ties += [[]] * within
            continue
        posts.append(None if token == "-1" else token)
        if len(posts) == size:
            if not within:
                ties.append([])
            ties[-1].append(tuple(posts))
            posts = []
    if within or posts:
        fault = "a tie is not closed" if within else "a couple's posts must come in pairs"
        raise InputError(fault, source, line)
    return [tie for tie in ties if tie]

"""Building a market from the preference lists of any format, with a message for each mistake."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from cnfkit.problems.stable_matching.market import NO_POST, Applicant, Hospital, Market, Posts
from cnfkit.support.errors import InputError, warn
from cnfkit.support.registry import nearest
from cnfkit.support.wording import counted

# One name, or for a couple two. None is no post.
Choice = tuple[str | None, ...]


class Entry(NamedTuple):
    """One person's or couple's list: groups of tied choices, best first."""

    line: int | None
    names: tuple[str, ...]
    ties: Sequence[Sequence[Choice]]
    capacity: int | None = None

    @property
    def title(self) -> str:
        return " + ".join(map(repr, self.names))

    @property
    def listed(self) -> set[str]:
        return set(filter(None, chain.from_iterable(chain.from_iterable(self.ties))))

    def repeats(self, name: str, earlier: "Entry", source: str) -> InputError:
        """The error for a name that has an earlier entry too."""
        couples = (len(earlier.names) > 1) + (len(self.names) > 1)
        fault = ["has two lists", "is both single and in a couple", "is in two couples"][couples]
        also = f"; see line {earlier.line}" if earlier.line else ""
        return InputError(f"{name!r} {fault}{also}", source, self.line)


def build(residents: Sequence[Entry], hospitals: Sequence[Entry], source: str) -> Market:
    """The market of the pairs that list each other. Other choices go, with one warning."""
    for entry in residents:
        if entry.capacity is not None:
            message = f"{entry.title} has a capacity, but is on the side that applies"
            raise InputError(message, source, entry.line)
    for entry in hospitals:
        if len(entry.names) > 1:
            message = f"the couple {entry.title} is on the side that has posts"
            raise InputError(message, source, entry.line)
    resident_numbers, hospital_numbers = _numbers(residents, source), _numbers(hospitals, source)
    to_hospital = {None: NO_POST} | hospital_numbers
    to_resident = {None: NO_POST} | resident_numbers
    wishes = [_ranks(entry, to_hospital, resident_numbers, source) for entry in residents]
    rankings = [
        {r: rank for (r,), rank in _ranks(entry, to_resident, hospital_numbers, source).items()}
        for entry in hospitals
    ]

    names, applicants, dropped = list(resident_numbers), [], []
    applied: list[set[int]] = [set() for _ in hospitals]
    kept: list[set[int]] = [set() for _ in hospitals]
    for entry, ranks in zip(residents, wishes, strict=True):
        members, mutual = tuple(resident_numbers[name] for name in entry.names), ranks
        for side, r in enumerate(members):
            refusing = set()
            for h in dict.fromkeys([posts[side] for posts in ranks if posts[side] != NO_POST]):
                applied[h].add(r)
                if r not in rankings[h]:
                    refusing.add(h)
                    dropped.append((entry.line, f"{names[r]!r} lists {hospitals[h].title}"))
            if refusing:
                mutual = {p: rank for p, rank in mutual.items() if p[side] not in refusing}
        # Dropping one partner's choices may drop the other's last choice of some hospital.
        for side, r in enumerate(members):
            for h in {posts[side] for posts in mutual} - {NO_POST}:
                kept[h].add(r)
        applicants.append(Applicant(members, mutual, max(ranks.values(), default=0) + 1))
    built = []
    for h, entry in enumerate(hospitals):
        unrequited = (names[r] for r in rankings[h] if r not in applied[h])
        dropped += [(entry.line, f"{entry.title} lists {name!r}") for name in unrequited]
        ranking = {r: rank for r, rank in rankings[h].items() if r in kept[h]}
        capacity = 1 if entry.capacity is None else entry.capacity
        built.append(Hospital(entry.names[0], capacity, ranking, len(entry.ties) + 1))
    if dropped:
        (line, fact), more = dropped[0], len(dropped) - 1
        others = f", with {counted(more, 'more entry', 'more entries')} like it" if more else ""
        warn(f"{fact}, but not the other way round, so that entry is dropped{others}", source, line)
    return Market(names, applicants, built)


def capacity_of(text: str, name: str, source: str, line: int | None) -> int:
    if not (whole := re.fullmatch(r"([0-9]{1,9})(\.0*)?", text.strip())):
        message = f"the capacity of {name!r} must be a whole number from 0 up, not {text!r}"
        raise InputError(message, source, line)
    return int(whole[1])


def _numbers(side: Sequence[Entry], source: str) -> dict[str, int]:
    seen: dict[str, Entry] = {}
    for entry in side:
        for name in entry.names:
            if (earlier := seen.get(name)) is entry:
                raise InputError(f"{name!r} is both partners of a couple", source, entry.line)
            if earlier:
                raise entry.repeats(name, earlier, source)
            seen[name] = entry
    return {name: number for number, name in enumerate(seen)}


def _ranks(
    entry: Entry, number: dict[str | None, int], own: dict[str, int], source: str
) -> dict[Posts, int]:
    """The rank of each choice. A choice of no post at all ends the list."""
    ranks: dict[Posts, int] = {}
    size, nothing, end = len(entry.names), (NO_POST,) * len(entry.names), None
    for rank, tie in enumerate(entry.ties, 1):
        for choice in tie:
            try:
                posts = tuple(map(number.__getitem__, choice))
            except KeyError as error:
                message = _unknown(error.args[0], [*filter(None, number)], own)
                raise InputError(message, source, entry.line) from None
            if len(posts) != size or posts in ranks:
                shown = " + ".join(name or "-" for name in choice)
                fault = "twice" if posts in ranks else f"where it needs {counted(size, 'post')}"
                raise InputError(f"{entry.title} lists {shown!r} {fault}", source, entry.line)
            ranks[posts] = rank
            if posts == nothing:
                end = rank
    return ranks if end is None else {posts: rank for posts, rank in ranks.items() if rank < end}


def _unknown(name: str, others: list[str], own: dict[str, int]) -> str:
    if name in own:
        return f"{name!r} is on the same side as the one who lists it"
    if not name or not set(name).isdisjoint("<≺≤≥≽⪰≿"):
        return f"unknown name {name!r}; list the best first, with '>' between ranks and '=' in ties"
    if all(word in others for word in name.split()):
        return f"unknown name {name!r}; put '>' or a comma between names"
    close = nearest(name, others)
    hint = f"did you mean {close!r}?" if close else "everyone needs a list, even an empty one"
    return f"unknown name {name!r}; {hint}"

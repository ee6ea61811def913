"""From preference lists as some format spells them to a market, with a message for each slip."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from cnfkit.problems.stable_matching.market import NO_POST, Applicant, Hospital, Market, Posts
from cnfkit.support.errors import InputError, warn
from cnfkit.support.registry import nearest
from cnfkit.support.wording import counted

# One name, or for a couple two. None is no post.
Choice = tuple[str | None, ...]


class Entry(NamedTuple):
    """Somebody's list: ties of choices, best first."""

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


class Built(NamedTuple):
    """`dropped` has each entry that the other side does not return: its line, and the words."""

    market: Market
    dropped: list[tuple[int | None, str]]

    def in_format(self, format: str) -> "Built":
        return self._replace(market=replace(self.market, format=format))

    def with_warning(self, source: str) -> Market:
        if self.dropped:
            line, words = self.dropped[0]
            more = len(self.dropped) - 1
            others = f", with {counted(more, 'more entry', 'more entries')} like it" if more else ""
            warn(f"{words}, so that entry is dropped{others}", source, line)
        return self.market


def build(residents: Sequence[Entry], hospitals: Sequence[Entry], source: str) -> Built:
    for entry in residents:
        if entry.capacity is not None:
            raise InputError(
                f"{entry.title} has a capacity, but is on the side that applies", source, entry.line
            )
    for entry in hospitals:
        if len(entry.names) > 1:
            raise InputError(
                f"the couple {entry.title} is on the side that has posts", source, entry.line
            )
    resident_numbers, hospital_numbers = _numbers(residents, source), _numbers(hospitals, source)
    to_hospital, to_resident = (
        {None: NO_POST} | side for side in (hospital_numbers, resident_numbers)
    )
    wishes = [_ranks(entry, to_hospital, resident_numbers, source) for entry in residents]
    rankings = [
        {r: rank for (r,), rank in _ranks(entry, to_resident, hospital_numbers, source).items()}
        for entry in hospitals
    ]

    names, dropped = list(resident_numbers), []
    applicants = []
    applied: list[set[int]] = [set() for _ in hospitals]
    lost: list[set[int]] = [set() for _ in hospitals]
    for entry, ranks in zip(residents, wishes, strict=True):
        members = tuple(resident_numbers[name] for name in entry.names)
        mutual = ranks
        for side, r in enumerate(members):
            asked = dict.fromkeys([posts[side] for posts in ranks if posts[side] != NO_POST])
            for h in asked:
                applied[h].add(r)
            if refusing := [h for h in asked if r not in rankings[h]]:
                unwanted = set(refusing)
                mutual = {
                    posts: rank for posts, rank in mutual.items() if posts[side] not in unwanted
                }
                dropped += [
                    (entry.line, _one_sided(repr(names[r]), hospitals[h].title)) for h in refusing
                ]
        if mutual is not ranks:
            # A partner may so have lost every choice that a hospital is in.
            for side, r in enumerate(members):
                for h in {p[side] for p in ranks} - {p[side] for p in mutual} - {NO_POST}:
                    lost[h].add(r)
        applicants.append(Applicant(members, mutual, max(ranks.values(), default=0) + 1))
    built = []
    for entry, ranking, applying, gone in zip(hospitals, rankings, applied, lost, strict=True):
        strangers = [r for r in ranking if r not in applying]
        dropped += [(entry.line, _one_sided(entry.title, repr(names[r]))) for r in strangers]
        kept = {r: rank for r, rank in ranking.items() if r in applying and r not in gone}
        capacity = 1 if entry.capacity is None else entry.capacity
        built.append(Hospital(entry.names[0], capacity, kept, len(entry.ties) + 1))
    return Built(Market(names, applicants, built), dropped)


def capacity_of(text: str, name: str, source: str, line: int | None) -> int:
    if not (whole := re.fullmatch(r"([0-9]{1,9})(\.0*)?", text.strip())):
        message = f"the capacity of {name!r} must be a whole number from 0 up, not {text!r}"
        raise InputError(message, source, line)
    return int(whole[1])


def repeated(name: str, earlier: Entry, entry: Entry, source: str) -> InputError:
    couples = (len(earlier.names) > 1) + (len(entry.names) > 1)
    fault = ["has two lists", "is both single and in a couple", "is in two couples"][couples]
    also = f"; see line {earlier.line}" if earlier.line else ""
    return InputError(f"{name!r} {fault}{also}", source, entry.line)


def _one_sided(one: str, other: str) -> str:
    return f"{one} lists {other}, but not the other way round"


def _numbers(side: Sequence[Entry], source: str) -> dict[str, int]:
    seen: dict[str, Entry] = {}
    for entry in side:
        for name in entry.names:
            if (earlier := seen.get(name)) is entry:
                raise InputError(f"{name!r} is both partners of a couple", source, entry.line)
            if earlier:
                raise repeated(name, earlier, entry, source)
            seen[name] = entry
    return {name: number for number, name in enumerate(seen)}


def _ranks(
    entry: Entry, number: dict[str | None, int], own: dict[str, int], source: str
) -> dict[Posts, int]:
    """To list no post at all ends the list: whatever comes after is worse than nothing."""
    ranks: dict[Posts, int] = {}
    size, nothing, end = len(entry.names), (NO_POST,) * len(entry.names), None
    for rank, tie in enumerate(entry.ties, 1):
        for choice in tie:
            try:
                posts = (
                    (number[choice[0]],) if len(choice) == 1 else tuple([number[n] for n in choice])
                )
            except KeyError as error:
                raise InputError(
                    _unknown(error.args[0], [*filter(None, number)], own), source, entry.line
                ) from None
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

"""`Scheme`: what all the tables together say of the posts and their supervisors."""

import re
from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches

from cnfkit.problems.stable_matching.read.allocation import Post, Quota, Ties
from cnfkit.problems.stable_matching.read.tables.cells import UNLIMITED, is_blank
from cnfkit.problems.stable_matching.read.tables.directory import Directory, Resolver
from cnfkit.problems.stable_matching.read.tables.hosts import Host, HostTable
from cnfkit.problems.stable_matching.read.tables.roles import Roles
from cnfkit.support.errors import InputError, UsageError, warn
from cnfkit.tables.reading import Reading
from cnfkit.tables.titled import warn_of_lines

_MOST_COMPARED = 50
# The number or letter that tells `Lab 1` from `Lab 2`.
_LABEL = re.compile(r"\d+|\b\w\b")


class Scheme:
    """`wanted` and `residents` are first guesses at the two sides' names, to find the columns."""

    def __init__(self, tables: Roles, wanted: Directory, residents: Directory) -> None:
        tables.sort(wanted, residents)
        self.posts: dict[str, Host] = {}
        self.directory = Directory()
        self._lists: dict[str, Host] = {}
        # Where supervisors are chosen directly, they are the posts.
        chosen = [
            f for f in tables.supervisors if not tables.posts and wanted.share_of(f.columns[0])
        ]
        self._tables: list[HostTable] = []
        frames, column = tables.posts or chosen, tables.capacity_column
        if column is not None and not frames:
            raise UsageError("--capacity-column needs a table of posts; give --capacities FILE")
        counted = next((frame for frame in frames if column in frame.titles), [*frames, None][0])
        for frame in frames:
            earlier = {*self.posts}
            own = column if frame is counted else None
            for host in self._read(HostTable(frame, wanted, residents, bool(chosen), own)):
                name = self.directory.find(host.name)
                self._add(host, name if name and name in earlier else host.name)
        named = Directory(post.supervisor for post in self.posts.values() if post.supervisor)
        self._supervisors = [
            host
            for frame in ([] if chosen else tables.supervisors)
            for host in self._read(HostTable(frame, named, residents, supervisors=True))
        ]

    @property
    def readings(self) -> list[Reading]:
        return [table.reading for table in self._tables]

    def _read(self, table: HostTable) -> list[Host]:
        self._tables.append(table)
        return table.hosts

    def take_for_posts(self, chosen: Iterable[str], source: str) -> None:
        """With no table of posts, they are whatever is chosen."""
        votes: Counter[str] = Counter()
        for name in chosen:
            if not (self.directory.find(name) or is_blank(name)):
                self._add(Host(name, source, 0), name)
            votes[self.directory.find(name) or ""] += 1
        common = [name for name, count in votes.items() if count > 1]
        for name in [name for name, count in votes.items() if count == 1][:_MOST_COMPARED]:
            for other in get_close_matches(name, common, n=1, cutoff=0.8):
                if len(name) > 3 and _LABEL.findall(name) == _LABEL.findall(other):
                    warn(f"{name!r} is chosen only once; is it {other!r} misspelt?", source)

    def entries(self, residents: Directory, capacity: int | None) -> tuple[list[Post], list[Quota]]:
        """`capacity` is for the posts that have none."""
        quotas = self.quotas(residents)
        is_short = capacity is None and len(self.posts) < len(residents.names)
        if is_short and all(post.capacity is None for post in self.posts.values()):
            for table in self._tables:
                table.refuse_numbers_left_out()
        self._fill_capacities(capacity, {name for quota in quotas for name in quota.posts})
        lists = _ties_of(self._lists, residents)
        unlisted: Ties | None = [] if lists else None
        return [
            Post(name, _limit(post, residents), lists.get(name, unlisted))
            for name, post in self.posts.items()
        ], quotas

    def quotas(self, residents: Directory) -> list[Quota]:
        supervisors = self._supervisors or self._supervisors_beside_posts()
        if not supervisors:
            return []
        directory = Directory()
        for host in supervisors:
            directory.add(host.name, host.aliases)
        if all(host.capacity is None for host in supervisors):
            raise InputError("no column has the supervisors' quotas", supervisors[0].source)
        if lacking := [host for host in supervisors if host.capacity is None]:
            fact = f"{lacking[0].name!r} has no quota, so only their posts' capacities apply"
            warn_of_lines(fact, lacking[0].source, [host.line for host in lacking])
        if not any(post.supervisor for post in self.posts.values()):
            self._assign_by_mention(supervisors)
        resolver = Resolver(directory, "supervisor", f"{supervisors[0].source} does not list them")
        posts: dict[str | None, list[str]] = {host.name: [] for host in supervisors}
        for post in self.posts.values():
            name = resolver.name(post.supervisor, post.line)
            posts.setdefault(name, []).append(post.name)
        resolver.report(next(post.source for post in self.posts.values() if post.supervisor))
        if free := [post for post in self.posts.values() if not post.supervisor]:
            fact = f"{free[0].name!r} has no supervisor, so no quota applies to it"
            warn_of_lines(fact, free[0].source, [post.line for post in free])
        ties = _ties_of({h.name: h for h in supervisors if h.ranked is not None}, residents)
        return [
            Quota(h.name, _limit(h, residents), posts[h.name], ties.get(h.name))
            for h in supervisors
        ]

    def _add(self, host: Host, name: str) -> None:
        post = self.posts.setdefault(name, host)
        self.directory.add(name, host.aliases)
        if host.ranked is not None and self._lists.setdefault(name, host) is not host:
            fault = f"{name!r} has a list in {self._lists[name].source} too"
            raise InputError(fault, host.source, host.line)
        if post.capacity is None:
            post.capacity = host.capacity
        elif host.capacity not in (None, post.capacity):
            fact = f"{name!r} has the capacity {post.capacity} in {post.source}, and that counts"
            warn(fact, host.source, host.line)
        if host.supervisor and not post.supervisor:
            post.supervisor, post.quota = host.supervisor, host.quota
            post.source, post.line = host.source, host.line

    def _fill_capacities(self, default: int | None, supervised: set[str]) -> None:
        lacking = [post for post in self.posts.values() if post.capacity is None]
        if lacking and default is None:
            first, lines = lacking[0], [post.line for post in lacking]
            if len(lacking) == len(self.posts):
                default, advice = 1, "give --capacities FILE, or --capacity N for all"
                warn(f"no capacities are given, so each post takes one; {advice}", first.source)
            elif stray := next((post for post in lacking if post.name not in supervised), None):
                fault = f"{stray.name!r} has no capacity; write one, or give --capacity N"
                raise InputError(fault, stray.source, stray.line)
            else:
                default = UNLIMITED
                fact = f"{first.name!r} has no capacity, so only its supervisor's quota limits it"
                warn_of_lines(fact, first.source, lines)
        for post in lacking:
            post.capacity = default

    def _supervisors_beside_posts(self) -> list[Host]:
        """The table of posts may have the quota in a column beside the supervisor."""
        hosts, directory = dict[str, Host](), Directory()
        for post in self.posts.values():
            if post.supervisor and post.quota is not None:
                directory.add(name := directory.find(post.supervisor) or post.supervisor)
                host = hosts.setdefault(name, Host(name, post.source, post.line, post.quota))
                if host.capacity != post.quota:
                    fault = f"{name!r} has the quota {host.capacity} on line {host.line}"
                    raise InputError(f"{fault}, and {post.quota} here", post.source, post.line)
        return list(hosts.values())

    def _assign_by_mention(self, supervisors: list[Host]) -> None:
        """The table of supervisors may list each one's posts."""
        resolver = Resolver(self.directory, "post", "it has no capacity")
        for host in supervisors:
            cells = [cell for cell in host.others if self.directory.share_of([cell])]
            ties = (tie for cell in cells for tie in self.directory.split(cell, is_list=True))
            for name in filter(None, (resolver.name(x, host.line) for tie in ties for x in tie)):
                if (other := self.posts[name].supervisor) not in ("", host.name):
                    raise InputError(f"{name!r} is {other}'s too", host.source, host.line)
                self.posts[name].supervisor = host.name
        resolver.report(supervisors[0].source)
        if not any(post.supervisor for post in self.posts.values()):
            advice = "give the table of capacities a column 'supervisor'"
            raise InputError(f"no post has a supervisor; {advice}", supervisors[0].source)


def _limit(host: Host, residents: Directory) -> int:
    is_unlimited = host.capacity is None or host.capacity == UNLIMITED
    return len(residents.names) if is_unlimited else host.capacity or 0


def _ties_of(hosts: dict[str, Host], residents: Directory) -> dict[str, Ties]:
    ties: dict[str, Ties] = {}
    for source in dict.fromkeys(host.source for host in hosts.values()):
        rows = [(h.line, name, h.ranked or []) for name, h in hosts.items() if h.source == source]
        resolver = Resolver(residents, "resident", "they have no row among those who apply")
        ties |= {entry.names[0]: entry.ties for entry in resolver.entries(source, rows)}
    return ties

"""Things chosen by name, which other packages may add to through entry points."""

from collections.abc import Iterable, Iterator
from typing import Generic, Protocol, TypeVar

from cnfkit.support.errors import InputError, warn


class Named(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def aliases(self) -> tuple[str, ...]: ...


T = TypeVar("T", bound=Named)


class Registry(Generic[T]):
    """Entries by name or alias. Entry points are slow to scan, so that waits for a miss."""

    def __init__(self, kind: str, group: str, entries: Iterable[T]) -> None:
        self._kind = kind
        self._unscanned_group: str | None = group
        self._entries: dict[str, T] = {}
        for entry in entries:
            self.register(entry)

    def register(self, entry: T) -> None:
        names = (entry.name, *entry.aliases)
        for name in names:
            if name in self._entries:
                raise InputError(f"the {self._kind} name {name!r} is taken")
        self._entries.update(dict.fromkeys(names, entry))

    def __getitem__(self, name: str) -> T:
        if name not in self._entries:
            self._load_plugins()
        if name not in self._entries:
            raise InputError(unknown_name(self._kind, name, [entry.name for entry in self]))
        return self._entries[name]

    def __iter__(self) -> Iterator[T]:
        self._load_plugins()
        return (entry for name, entry in self._entries.items() if name == entry.name)

    def _load_plugins(self) -> None:
        group, self._unscanned_group = self._unscanned_group, None
        if group is None:
            return
        from importlib.metadata import entry_points

        for point in entry_points(group=group):
            try:
                self.register(point.load())
            except Exception as error:  # Another package's fault must not stop this one.
                warn(f"the plug-in {point.value} was skipped: {error}")


def unknown_name(kind: str, name: str, known: list[str]) -> str:
    """The message for a name that is not among `known`, with the nearest one if any is near."""
    close = nearest(name, known)
    hint = f"did you mean {close!r}?" if close else f"choose from {', '.join(known)}"
    return f"unknown {kind} {name!r}; {hint}"


def nearest(name: str, known: list[str]) -> str | None:
    from difflib import get_close_matches

    folded = {other.casefold(): other for other in known}
    return next(map(folded.get, get_close_matches(name.casefold(), folded, n=1)), None)

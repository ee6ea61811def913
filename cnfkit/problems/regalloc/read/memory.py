"""The elements and fields of one array or structure, and whether two of them may be the same."""

from dataclasses import dataclass, field
from itertools import islice
from typing import TypeAlias

from cnfkit.problems.regalloc.read.subscripts import Sum

# The fields and subscripts that lead to an element.
Path: TypeAlias = tuple[str | Sum, ...]

# Beyond this many writes with unlike subscripts, a read is taken to alias one of them.
_MAX_COMPARISONS = 100


@dataclass(eq=False)
class Array:
    """In one that is `zeroed`, an element that has not been written is 0."""

    zeroed: bool = False
    names: dict[Path, str] = field(default_factory=dict)
    written: dict[Path, None] = field(default_factory=dict)  # The latest is the last.
    _shapes: set[object] = field(default_factory=set)

    def write(self, path: Path) -> None:
        self.written.pop(path, None)
        self.written[path] = None
        self._shapes.add(_shape(path))

    def alias_of(self, path: Path) -> str | None:
        """The name of an element that may be this one, and has been written since this one was."""
        if self._shapes <= {_shape(path)}:
            return None
        for count, other in enumerate(islice(reversed(self.written), _MAX_COMPARISONS + 1)):
            if other == path:
                break
            if count == _MAX_COMPARISONS or not any(map(_differ, path, other)):
                return self.names[other]
        return None


def _shape(path: Path) -> object:
    """Two paths of one shape differ only in constants, so they are the same or surely not."""
    return tuple(step.terms if isinstance(step, Sum) else None for step in path)


def _differ(one: str | Sum, other: str | Sum) -> bool:
    if isinstance(one, Sum) and isinstance(other, Sum):
        return one.constant != other.constant and one.terms == other.terms
    return one != other and type(one) is type(other)

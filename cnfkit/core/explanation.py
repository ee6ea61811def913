"""What a problem supplies so that `--why` can name a part of its instance."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from cnfkit.support.arrays import Indices


class Parts(ABC):
    """A problem with no solution, as numbered parts. Leaving one out never loses a solution."""

    @abstractmethod
    def suspects(self) -> Indices:
        """Parts that have no solution together. Those least likely to be needed come first."""

    @abstractmethod
    def problem_on(self, parts: Indices) -> Any:
        """The problem that has only these parts."""

    def trimmed(self, parts: Indices) -> Indices:
        """The same parts in the same order, less any that can be added to every solution."""
        return parts

    def needed(self, parts: Indices, left_out: int, solution: dict[str, Any]) -> Iterable[int]:
        """Given a solution of all the parts but one, find the ones that a conflict must have."""
        return [left_out]

    @abstractmethod
    def describe(self, parts: Indices) -> dict[str, Any]:
        """The result's `why`: one key, which is a plural noun, and a list of names."""

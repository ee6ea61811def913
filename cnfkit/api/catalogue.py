"""What can be chosen by name on this machine."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from cnfkit.encodings.integer.registry import INT
from cnfkit.encodings.registry import AMO, CARD, PB
from cnfkit.graphs.generators import FAMILIES
from cnfkit.graphs.read.formats import FORMATS
from cnfkit.solvers.registry import SOLVERS, default_name
from cnfkit.support.errors import InputError
from cnfkit.support.registry import Registry, unknown_name

Entries: TypeAlias = list[dict[str, Any]]


def available(topic: str) -> Entries:
    """Records of the "solvers", "families", "graphs", "formats", "amo", "card", "pb" or "int"."""
    if topic not in TOPICS:
        raise InputError(unknown_name("topic", topic, list(TOPICS)))
    return TOPICS[topic]()


def _solvers() -> Entries:
    return [
        {
            "name": solver.name,
            "kind": solver.kind,
            "incremental": solver.incremental,
            "default": solver.name == default_name(),
            "summary": solver.summary,
        }
        for solver in SOLVERS
        if solver.missing() is None
    ]


def _encodings(registry: Registry[Any]) -> Entries:
    return [{"name": e.name, "aliases": list(e.aliases), "summary": e.summary} for e in registry]


def _families() -> Entries:
    from cnfkit.api.problems import ProblemType, family_names

    return [
        {"name": f.name, "usage": f.usage, "summary": f.description.splitlines()[0].rstrip(".")}
        for f in map(ProblemType, family_names())
    ]


def _graphs() -> Entries:
    return [{"name": f.name, "usage": f.usage, "summary": f.summary} for f in FAMILIES.values()]


def _formats() -> Entries:
    return [{"name": name, "summary": entry.summary} for name, entry in FORMATS.items()]


TOPICS: dict[str, Callable[[], Entries]] = {
    "solvers": _solvers,
    "amo": partial(_encodings, AMO),
    "card": partial(_encodings, CARD),
    "pb": partial(_encodings, PB),
    "int": partial(_encodings, INT),
    "families": _families,
    "graphs": _graphs,
    "formats": _formats,
}

"""The problems by name. Each is imported only when a command or a header names it.

Another package adds one with an entry point of the group `cnfkit.problems`.
"""

from functools import cache
from pkgutil import resolve_name
from typing import cast

from cnfkit.core.problem import Problem
from cnfkit.support.errors import CnfkitError, InputError
from cnfkit.support.registry import unknown_name

_PROBLEMS = {
    "color": "coloring.problem:Coloring",
    "edge-color": "edge_coloring.problem:EdgeColoring",
    "clique": "clique.problem:Clique",
    "independent-set": "independent_set.problem:IndependentSet",
    "max-matching": "matching.problem:Matching",
    "stable-matching": "stable_matching.problem:StableMatching",
    "regalloc": "regalloc.problem:RegisterAllocation",
    "pigeonhole": "pigeonhole.problem:Pigeonhole",
    "cardinality": "cardinality.problem:Cardinality",
    "formula": "formula.problem:Propositional",
    "model": "model.problem:ConstraintModel",
    "encode": "pseudo_boolean.problem:PseudoBoolean",
}
# The benchmark families. Their commands stand under `cnfkit generate`.
_FAMILIES = {
    "random": "random_cnf:RandomCnf",
    "random-xor": "random_xor:RandomXor",
    "tseitin": "tseitin:Tseitin",
    "parity": "parity:Parity",
    "ordering": "ordering:Ordering",
    "pebbling": "pebbling:Pebbling",
    "ramsey": "ramsey:Ramsey",
    "van-der-waerden": "van_der_waerden:VanDerWaerden",
    "pythagorean": "pythagorean:Pythagorean",
    "binary-pigeonhole": "binary_pigeonhole:BinaryPigeonhole",
    "chessboard": "chessboard:Chessboard",
    "clique-coloring": "clique_coloring:CliqueColoring",
    "dominating-set": "dominating_set:DominatingSet",
    "subgraph": "subgraph:Subgraph",
}
_BUILT_IN = {name: f"problems.{place}" for name, place in _PROBLEMS.items()}
_BUILT_IN |= {name: f"families.{place}" for name, place in _FAMILIES.items()}


def problem_names() -> list[str]:
    return [*dict.fromkeys([*_BUILT_IN, *_plug_ins()])]


def family_names() -> list[str]:
    return list(_FAMILIES)


def is_problem(name: str) -> bool:
    return name in _BUILT_IN or name in _plug_ins()


def problem_class(name: str) -> type[Problem]:
    if not is_problem(name):
        raise InputError(unknown_name("problem", name, problem_names()))
    if name in _BUILT_IN:
        return cast(type[Problem], resolve_name(f"cnfkit.{_BUILT_IN[name]}"))
    reference = _plug_ins()[name]
    try:
        found: type[Problem] = resolve_name(reference)
        if found.name != name:
            raise ValueError(f"its class has the name {found.name!r}, and not {name!r}")
    except Exception as error:  # Another package's code may raise anything.
        raise CnfkitError(f"the plug-in {reference} cannot be loaded: {error}") from None
    return found


@cache
def _plug_ins() -> dict[str, str]:
    from importlib.metadata import entry_points  # Slow, and built-in problems do not need it.

    return {point.name: point.value for point in entry_points(group="cnfkit.problems")}

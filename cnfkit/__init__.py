"""Turn combinatorial problems into CNF, solve them, and check the answer.

The names in `__all__` are the public API; everything else is internal. They are loaded from
`cnfkit.public` on first use, so that the command line and the solver workers start quickly.
"""

# ruff: noqa: F405

from typing import TYPE_CHECKING

from cnfkit.version import __version__

__all__ = [
    "Cardinality",
    "CheckError",
    "Clique",
    "CnfkitError",
    "CnfkitWarning",
    "Coloring",
    "EdgeColoring",
    "Embedded",
    "Encoded",
    "Encoding",
    "Expression",
    "Formula",
    "Graph",
    "InputError",
    "Kernel",
    "LimitError",
    "Market",
    "Matching",
    "OutputError",
    "Pigeonhole",
    "Program",
    "Propositional",
    "RegisterAllocation",
    "Result",
    "SolverError",
    "StableMatching",
    "Status",
    "__version__",
    "at_least",
    "at_least_of",
    "at_most",
    "at_most_of",
    "convert",
    "count",
    "decode",
    "encode",
    "exactly",
    "exactly_of",
    "info",
    "market_from",
    "read_cnf",
    "read_formula",
    "read_graph",
    "read_graphs",
    "read_market",
    "read_program",
    "solutions",
    "solve",
    "symbols",
    "write",
]

if TYPE_CHECKING:
    from cnfkit.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'cnfkit' has no attribute {name!r}")
        import cnfkit.public

        return getattr(cnfkit.public, name)

    def __dir__() -> list[str]:
        return __all__

"""Reading a file of constraints, in any of the formats that extend CNF."""

from typing import TYPE_CHECKING, Annotated, TypeAlias

from cnfkit.support.errors import InputError
from cnfkit.support.parameters import FORMULA, Option
from cnfkit.support.registry import unknown_name
from cnfkit.text.source import PathName, Source

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints

_FORMATS = ("cnf", "wcnf", "opb")
Format: TypeAlias = Annotated[
    str | None, Option("If the file does not show it:", choices=_FORMATS, brief=False)
]
Relaxed: TypeAlias = Annotated[
    bool, Option("Accept fewer clauses than the file declares.", section=FORMULA)
]


def read_constraints(
    path: PathName, format: Format = None, *, relaxed: Relaxed = False
) -> "LinearConstraints":
    """The constraints in a file of OPB, WBO, KNF, CNF+ or CNF with `x` lines, or in a plain one."""
    from cnfkit.dimacs.extensions import ExtensionReader
    from cnfkit.dimacs.reader import read_cnf

    if format not in (None, *_FORMATS):
        raise InputError(unknown_name("format", str(format), list(_FORMATS)))
    source = Source(path)
    file = read_cnf(source, relaxed=relaxed, format=format)
    if file.formula.prefix:
        raise source.error("it has quantifiers; that is for cnfkit solve")
    return file.system or ExtensionReader(source, False, None).constraints(
        file.formula, file.directives
    )

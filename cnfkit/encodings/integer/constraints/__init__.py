"""The functions and constraints of modelling/definitions.py, a file for each.

A function has `domain(parameters, domains)`, which holds its value, and `define(out, result,
parameters, operands)`. A constraint has `require(out, when, parameters, operands)`, and `refute`
for its negation.
"""

from typing import Any

from cnfkit.encodings.integer.constraints import (
    absolute,
    all_different,
    circuit,
    cumulative,
    division,
    element,
    extremum,
    inverse,
    no_overlap,
    product,
    regular,
    table,
)

FUNCTIONS: dict[str, Any] = {
    "abs": absolute,
    "element": element,
    "extremum": extremum,
    "product": product,
    "division": division,
}
PREDICATES: dict[str, Any] = {
    "alldifferent": all_different,
    "circuit": circuit,
    "cumulative": cumulative,
    "inverse": inverse,
    "nooverlap": no_overlap,
    "regular": regular,
    "table": table,
}

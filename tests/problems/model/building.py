"""The oracle's trees as cnfkit's expressions."""

import operator

import cnfkit
from tests.problems.model.oracle import COMPARISONS

OPERATORS = COMPARISONS | {
    "+": lambda *terms: sum(terms),
    "*": operator.mul,
    "//": operator.floordiv,
    "%": operator.mod,
    "abs": abs,
    "max": cnfkit.maximum,
    "min": cnfkit.minimum,
    "element": lambda index, *entries: cnfkit.element(entries, index),
    "all_different": cnfkit.all_different,
    "all_different_but_0": lambda *terms: cnfkit.all_different(terms, exempt=[0]),
    "circuit": cnfkit.circuit,
    "cumulative": lambda most, *x: cnfkit.cumulative(x[::3], x[1::3], x[2::3], most),
    "no_overlap": lambda *x: cnfkit.no_overlap(x[::2], x[1::2]),
    "table": lambda *x: cnfkit.table(x[:-1], x[-1]),
    "~": operator.invert,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    ">>": operator.rshift,
    "iff": lambda a, b: a.iff(b),
    "then": lambda a, b, c: a.then(b, c),
    "two_of": lambda *terms: cnfkit.exactly_of(2, terms),
}


def expression(tree, variables):
    if not isinstance(tree, tuple):
        return variables[tree] if isinstance(tree, str) else tree
    name, *operands = tree
    built = [expression(operand, variables) for operand in operands]
    if name in ("element", *COMPARISONS, "//", "%", "abs"):
        # As sums, Python does not work these out by itself, nor take them for Booleans.
        built = [0 * variables["w"] + operand for operand in built]
    return OPERATORS[name](*built)


def model_of(domains, rules, minimize=None, maximize=None):
    variables = {
        name: cnfkit.booleans(name) if name in "pq" else cnfkit.integers(name, values)
        for name, values in domains.items()
    }
    constraints = [0 * sum(variables.values()) == 0, *(expression(r, variables) for r in rules)]
    for aim, tree in (cnfkit.minimize, minimize), (cnfkit.maximize, maximize):
        constraints += [] if tree is None else [aim(expression(tree, variables))]
    return cnfkit.ConstraintModel(constraints)

"""Random formulas as nested tuples, with their text and their truth. Nothing imports cnfkit."""

from itertools import product

from hypothesis import strategies as st

NAMES = "abcde"
BINARY = {
    "&": lambda a, b: a and b,
    "|": lambda a, b: a or b,
    "xor": lambda a, b: a != b,
    "->": lambda a, b: b or not a,
    "<->": lambda a, b: a == b,
}
COUNTING = {"atmost": int.__le__, "atleast": int.__ge__, "exactly": int.__eq__}

trees = st.recursive(
    st.sampled_from([*NAMES * 3, "true", "false"]),
    lambda inner: st.one_of(
        st.tuples(st.just("~"), inner),
        st.tuples(st.sampled_from(list(BINARY)), inner, inner),
        st.tuples(st.sampled_from(list(BINARY)), inner, inner),
        st.builds(
            lambda op, a, b: (op, ("&", a, b), ("xor", b, a)),
            st.sampled_from(list(BINARY)),
            inner,
            inner,
        ),
        st.tuples(st.just("if"), inner, inner, inner),
        st.tuples(st.sampled_from(list(COUNTING)), st.integers(-1, 4), st.lists(inner, max_size=5)),
    ),
    max_leaves=10,
)


def text(tree):
    match tree:
        case str():
            return tree
        case "~", a:
            return f"~{text(a)}"
        case "if", a, b, c:
            return f"(if {text(a)} then {text(b)} else {text(c)})"
        case op, int(k), items:
            return f"{op}({', '.join([str(k), *map(text, items)])})"
    return f"({text(tree[1])} {tree[0]} {text(tree[2])})"


def holds(tree, values):
    match tree:
        case str():
            return values.get(tree, tree == "true")
        case "~", a:
            return not holds(a, values)
        case "if", a, b, c:
            return holds(b if holds(a, values) else c, values)
        case op, int(k), items:
            return COUNTING[op](sum(holds(item, values) for item in items), k)
    return BINARY[tree[0]](holds(tree[1], values), holds(tree[2], values))


def rows(names):
    return [dict(zip(names, row, strict=True)) for row in product([False, True], repeat=len(names))]


def solutions(forest, names):
    return [row for row in rows(names) if all(holds(tree, row) for tree in forest)]


def quantified(prefix, matrix, values):
    """`prefix` is a list of (universal, name), and `matrix` a function of the values."""
    if not prefix:
        return matrix(values)
    (universal, name), *rest = prefix
    choices = [values[name]] if name in values else [False, True]
    return (all if universal else any)(
        quantified(rest, matrix, values | {name: v}) for v in choices
    )

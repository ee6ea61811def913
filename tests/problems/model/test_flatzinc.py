"""The reader of FlatZinc. Each builtin must have just the solutions that Gecode finds."""

import re
import subprocess
from functools import cache
from itertools import product

import pytest

import cnfkit
from cnfkit.problems.model.read.builtins import _BY_NAME
from cnfkit.problems.model.read.flatzinc import parse_flatzinc
from tests.support import needs

pytestmark = pytest.mark.usefixtures("warm_solvers")

# The result of a function is r, z or u.
TYPES = {"x": "-3..3", "y": "{-2,0,1,3}", "i": "0..4", "z": "{-8,-3,-2,-1,0,1,2,4,9}"}
TYPES |= {"s": "set of 1..3", "t": "set of {0,2,3}", "u": "set of 0..2"}
TYPES |= dict.fromkeys("abcr", "bool")
ORDER = ["eq", "ne", "le", "lt", "ge", "gt"]
OTHER_RELATIONS = """array_bool_xor([a,true,b]) bool_clause([a,false],[true]) bool_eq(a,false)
    bool_clause([a,b],[c]) bool_clause([],[]) bool_lin_eq([2,1],[a,b],x) int_le(1,x) set_in(x,s)
    set_in(2,s) set_in(x,{-1,2}) set_in(x,{}) set_subset(s,{1,3})"""
OTHER_FUNCTIONS = """int_abs(x,z) int_times(x,x,z) int_div(x,-2,z) int_mod(x,2,z) int_div(x,0,z)
    int_pow(x,y,z) int_pow_fixed(x,2,z) int_pow_fixed(x,-1,z) set_card(s,z) bool2int(a,z)
    int_lin_eq([2,-1,1],[x,z,y],1) int_lin_eq([1,2],[x,z],1) int_lin_eq([1,1,1],[z,x,z],1)
    array_int_maximum(z,[x,y,-1]) array_int_minimum(z,[x,y,1]) array_bool_and([a,b],r)
    array_bool_or([a,b],r) array_int_element(i,[4,-1,3],z) array_var_int_element(i,[x,2,y],z)
    array_bool_element(i,[true,false],r) array_var_bool_element(i,[a,true,b],r)
    array_set_element(i,[{0,2},{},1..3],u) array_var_set_element(i,[s,{1},t],u)"""
RELATIONS = [
    *(
        f"{kind}_{name}({pair})"
        for kind, pair in [("int", "x,y"), ("bool", "a,b")]
        for name in ORDER
    ),
    *(f"int_lin_{name}([2,-3,1,1],[x,y,x,2],1)" for name in ORDER),
    *(f"bool_lin_{name}([2,-1,1],[a,b,c],1)" for name in ORDER),
    *(f"set_{name}(s,t)" for name in ["eq", "ne", "le", "lt", "subset", "superset"]),
    *(f"array_bool_{name}([{x}])" for name in ["and", "or", "xor"] for x in ["a,b,c", ""]),
    *(f"bool_{name}(a,b)" for name in ["and", "or", "xor", "not"]),
    *OTHER_RELATIONS.split(),
]
FUNCTIONS = [
    *(f"int_{name}(x,y,z)" for name in ["plus", "minus", "times", "div", "mod", "min", "max"]),
    *(f"set_{name}(s,t,u)" for name in ["union", "intersect", "diff", "symdiff"]),
    *(f"bool_{name}(a,b,r)" for name in ["and", "or", "xor"]),
    *OTHER_FUNCTIONS.split(),
]
# Gecode lacks these, or orders sets in another way than the specification.
DEFINITIONS = {
    "array_bool_and": lambda *x: all(x),
    "array_bool_or": lambda *x: any(x),
    "bool_and": lambda a, b: a and b,
    "bool_or": lambda a, b: a or b,
    "bool_xor": lambda a, b: a != b,
    "set_le": lambda s, t: s <= t,
    "set_lt": lambda s, t: s < t,
}


def model(constraints, names, hidden=""):
    lines = [f"var {TYPES[name]}: {name} :: output_var;" for name in names]
    lines += [f"var {TYPES[name]}: h :: var_is_introduced;" for name in hidden]
    return "\n".join([*lines, *(f"constraint {each};" for each in constraints), "solve satisfy;"])


def names_in(call):
    """With the result last."""
    return sorted(set(re.findall(r"\b[a-z]\b", call)), key=lambda name: (name in "rzu", name))


def ours(text):
    problem = cnfkit.ConstraintModel(parse_flatzinc(text, "m.fzn"))
    found = (each.solution["values"].values() for each in cnfkit.solutions(problem))
    return sorted(tuple(tuple(x) if type(x) is list else x for x in row) for row in found)


@cache
def gecode(*constraints, names):
    """None if it does not know one of them."""
    needs("fzn-gecode")
    text = model(constraints, names)
    done = subprocess.run(["fzn-gecode", "-a", "-"], input=text, capture_output=True, text=True)
    if re.search("Registry|Type error", done.stderr):
        return None
    assert "=====" in done.stdout, done.stderr

    def value(text):
        numbers = [*map(int, re.findall(r"-?\d+", text))]
        if ".." in text or "{" in text:
            return tuple(range(numbers[0], numbers[1] + 1) if ".." in text else numbers)
        return numbers[0] if numbers else text == "true"

    rows = [dict(re.findall(r"(\w) = (.*);", part)) for part in done.stdout.split("-" * 10)[:-1]]
    return sorted(tuple(value(row[name]) for name in names) for row in rows)


def solutions_of(call):
    names, name = "".join(names_in(call)), call.partition("(")[0]
    if name.startswith("int_pow"):
        fixed = name == "int_pow_fixed" and int(call.split(",")[1])

        def holds(x, *rest):
            e = fixed or rest[0]
            return (x != 0 or e >= 0) and int(x**e) == rest[-1]

    elif name in DEFINITIONS and "r" not in names:
        holds = DEFINITIONS[name]
    else:
        return gecode(call, names=names)
    return [row for row in gecode(names=names) if holds(*row)]


def test_every_builtin_has_a_case():
    plain = {name for name in _BY_NAME if not name.startswith(("cnfkit", "fzn", "all_different"))}
    assert plain == {call.partition("(")[0] for call in RELATIONS + FUNCTIONS}


def check_with_result(call, expected):
    """Once with the result shown, and then hidden: equal to, below and above a shown variable."""
    *_, result = names = names_in(call)
    assert ours(model([call], names)) == expected
    defining = re.sub(rf"\b{result}\b", "h", call) + " :: defines_var(h)"
    kind = {"r": "bool", "z": "int", "u": "set"}[result]
    links = {"eq": lambda h, x: h == x, "le": lambda h, x: h <= x, "ge": lambda h, x: h >= x}
    for link in ["eq"] if kind == "set" else links:
        values = [x for (x,) in gecode(names=result)]
        rows = {(*row, x) for (*row, h), x in product(expected, values) if links[link](h, x)}
        assert ours(model([defining, f"{kind}_{link}(h,{result})"], names, result)) == sorted(rows)


@pytest.mark.thinned(2)
@pytest.mark.parametrize("call", FUNCTIONS)
def test_function(call):
    check_with_result(call, solutions_of(call))


@pytest.mark.parametrize("call", RELATIONS)
def test_relation(call):
    names = "".join(names_in(call)) or "a"
    expected = solutions_of(call) if names_in(call) else gecode(names=names) * ("and" in call)
    assert ours(model([call], names)) == expected


@pytest.mark.thinned(5)
@pytest.mark.parametrize(("call", "form"), [*product(RELATIONS, ["reif", "imp"])])
def test_reified_relation(call, form):
    reified = call.replace("(", f"_{form}(")[:-1] + ",r)"
    names = "".join(names_in(reified))
    true = solutions_of(call) if names[:-1] else [()] * ("and" in call)
    expected = [
        (*row, r)
        for *row, r in gecode(names=names)
        if r == (tuple(row) in true) or (form == "imp" and not r)
    ]
    # Gecode's bool_clause_imp loses solutions in which r is false.
    if not reified.startswith(("set_le", "set_lt", "bool_clause_imp")):
        assert gecode(reified, names=names) in (None, expected)
    check_with_result(reified, expected)


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ('var 0x1..0o2: x :: note("a;%"); % b;\n', [(1,), (2,)]),
        ("predicate p(var int: x); var 1..0: x;", []),
        ("var 0..9: x; var 2..3: y :: var_is_introduced = x;", [(2,), (3,)]),
        ("var int: x; constraint int_le(1,x); constraint int_lt(x,3);", [(1,), (2,)]),
        ("var bool: a :: output_var; var 1..3: x;", [(False,), (True,)]),
        ("var 0..3: x; constraint array_int_element(x,[],x);", []),
        ("var set of 1..2: s; constraint array_set_element(1,[],s);", []),
        ("var 1..0: e; var 1..2: x; constraint int_pow(x,e,x);", []),
        ("var 1..1: x; array [1..2] of var int: a :: output_array([0..1]) = [x,7];", [((1, 7),)]),
        (
            "var 0..2: x :: output_var; var 0..2: y; var 0..2: z; constraint int_abs(y,z);"
            "constraint int_abs(z,y); constraint int_plus(y,z,x);",
            [(0,), (2,)],
        ),
    ],
)
def test_declarations(items, expected):
    assert ours(f"{items} solve satisfy;") == expected


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("var float: f;", "'f' is a float"),
        ("var 0.0..1.0: f;", "'f' is a float"),
        ("constraint float_le(x,x);", "float_le is about floats"),
        ("constraint int_le(x,1.5);", "1.5 is a float"),
        ("constraint int_le(x,y);", "'y' is no value"),
        ("constraint int_le(x 1);", "comma is missing"),
        ("constraint int_le(x,[1);", "is no value"),
        ("constraint int_le(x);", "cannot have 1 arguments"),
        ("constraint int_le(x,{1});", "expected an integer"),
        ("constraint bool_or(x,x);", "expected a Boolean"),
        ("constraint int_lin_le([1],[x,x],1);", "differ in number"),
        ("constraint int_pow(x,99,x);", "exponent"),
        ("constraint nonsense(x);", "nonsense is not known"),
        ("constraint x > 1;", "must end in .mzn"),
        ("var bool: x;", "declared twice"),
        ("var {1,,2}: y;", "expected a whole number"),
        ("var set of int: s;", "'s' is a set with no bounds"),
        ("var set of 1..99999999: s;", "limit"),
        ("array [1..2] of int: a = [1];", "declared length"),
        ("array [0..1] of int: a = [1,2];", "must start at 1"),
        ("array [1..9999999] of var bool: a;", "needs a value"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "shape"),
        ("array [1..0] of int: a :: output_array([1..99999999999,1..0]) = [];", "too large"),
    ],
)
def test_refusal_has_file_line_and_cause(file, item, cause):
    path = file(f"var 1..2: x; % a;\n\n{item}\nsolve satisfy;\n", "m.fzn")
    with pytest.raises(cnfkit.InputError, match=rf"m\.fzn\D+3\b.*{re.escape(cause)}"):
        cnfkit.read_model(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("var 1..2: x;", "ends too soon"),
        ("var 1..2: x; solve satisfy", "ends too soon"),
        ("solve satisfy; var 1..2: x;", "nothing may follow"),
        ("var int: wide; constraint int_le(0,wide); solve satisfy;", "wide.*bound"),
    ],
)
def test_incomplete_model(text, cause):
    with pytest.raises(cnfkit.InputError, match=cause):
        ours(text)

import pytest

from cnfkit import CnfkitWarning, InputError, Propositional
from cnfkit.problems.formula.read import arithmetic
from cnfkit.problems.formula.read.parsing import parse_formula
from tests.problems.formula import oracle
from tests.problems.formula.test_parsing import table


def by_python(code):
    return [bool(eval(code, {}, row)) for row in oracle.rows(oracle.NAMES)]


def objective_values(text):
    problem, rows = Propositional(text), oracle.rows(oracle.NAMES)
    solutions = ({"values": {name: row[name] for name in problem.sentence.names}} for row in rows)
    return [*map(problem.objective, solutions)]


@pytest.mark.parametrize(
    ("text", "python"),
    [
        *((text, text) for text in ["3*a + 2*b - c <= 4", "a+b-c>=1", "a -1 < b-2*c", "a*2 > b"]),
        *((text, text) for text in ["2*(a - 3*(b - c)) + 1 >= -(d - e)", "-a - b > -2", "a >= b"]),
        *((text, text) for text in ["1 <= a + b + c < 3", "3 > 2*a + b >= c", "+a + -2*b != -1"]),
        *((text, text) for text in ["a - b - c == -1", "1_000*a > 999", "2*3*a - -1 > 4", "1 < 2"]),
        ("a + b + c = 1", "a + b + c == 1"),
        ("a + b = c + d", "a + b == c + d"),
        ("a+b<-1+2*c", "a + b < -1 + 2*c"),
        ("~a + 2*!b + ¬c >= 3", "(1-a) + 2*(1-b) + (1-c) >= 3"),
        ("2*(a | b) + And(c, d) + true > 2", "2*(a | b) + (c & d) > 1"),
        ("(a + b >= 1) + (c + d >= 1) = 1", "(a | b) != (c | d)"),
        ("a <-> b + c + d >= 2", "a == (b + c + d >= 2)"),
        ("a + b >= 2 => c", "a & b <= c"),
        ("a | b + c < 1 & 2*d > e", "a or b + c < 1 and 2*d > e"),
        ("a = 1 & b = 0", "a and not b"),
        ("not (a + b > 1); -(c + d > 1)", "a + b < 2 and c + d < 2"),
        ("If 2*a > b Then c + d = 1 Else e", "c + d == 1 if a else e"),
        ("atmost(1, a + b = 1, c - d > 0)", "not (a != b and c > d)"),
        ("let w = 2\nlet s = w*a + b\nlet f = s > 1\nf xor s + c = 2", "a != (2*a + b + c == 2)"),
        (r"$2 \cdot a + 3 \times b \leq 4 \land c \neq 0$", "2*a + 3*b <= 4 and c"),
        ("2·a \N{MINUS SIGN} b ≥ 2", "2*a - b >= 2"),
        ("3*a\n + 2*b\n - c\n -2*d\n <= 1", "3*a + 2*b - c - 2*d <= 1"),
        ("a + b >=\n c -\n d", "a + b >= c - d"),
        ("e <= a + b\n - 2*c", "e <= a + b - 2*c"),
        ("a + b <= 1\n-c", "a + b <= 1 and not c"),
        ("a <= b + c\n-d | e", "a <= b + c and d <= e"),
        ("a <= b + c\n-2*d + e >= 0", "a <= b + c and not d"),
        ("a\n-1*b + c >= 1", "a and c > b"),
        ("let s = a\n-b\ns", "a and not b"),
        (f"{10**30}*a + b > {10**30}", "a and b"),
    ],
)
def test_meanings(text, python):
    assert table(parse_formula(text)) == by_python(python)


@pytest.mark.parametrize(
    ("text", "maximise", "python"),
    [
        ("minimize 3*a - b + 2", False, "3*a - b + 2"),
        ("Maximise: -2*a\n + b\n - 3*(c & d)\na | b", True, "-2*a + b - 3*(c & d)"),
        ("a\nMINIMISE (a + b >= 2) - 5", False, "(a & b) - 5"),
        ("maximize a | b", True, "a | b"),
        ("maximize -a - b; a", True, "-a - b"),
        ("minimize a\n-1*a + b >= 0", False, "a"),
    ],
)
def test_objectives(text, maximise, python):
    assert parse_formula(text).objective.maximise == maximise
    assert objective_values(text) == [eval(python, {}, row) for row in oracle.rows(oracle.NAMES)]


def test_an_objective_may_begin_with_a_name_that_is_also_an_operator():
    assert parse_formula("minimize v + nand").names == ["v", "nand"]
    assert parse_formula("v | w\nminimize v").objective.weights == [1]


@pytest.mark.parametrize("rest", ["& a", "-> a", "or a", "implies\na", "nand (a)", "\n| a"])
def test_minimize_is_still_a_name(rest):
    sentence = parse_formula(f"minimize {rest}")
    assert (sentence.names, sentence.objective) == (["minimize", "a"], None)


@pytest.mark.parametrize(
    ("text", "names", "message"),
    [
        ("-a + b >= 0", "ab", "read as minus a"),
        ("a + b > 0\n- 2*a + b >= 0", "ab", "line 2: .*sign of a new constraint"),
        ("minimize\na", ["minimize", "a"], "stands alone"),
        ("minimize v - w", ["minimize", "w"], "read as a name"),
    ],
)
def test_warnings(text, names, message):
    with pytest.warns(CnfkitWarning, match=message) as caught:
        assert parse_formula(text).names == list(names)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a + b", r"column 3: a sum needs a comparison.*write \| or xor"),
        ("let s = a + b\ns | c", "line 1, column 11: a sum needs a comparison"),
        ("~(a + b) >= 1", "needs a comparison"),
        ("a > b", r"could be 'implies' or a comparison.*1\*a > b"),
        ("y = a + b", "Boolean algebra or arithmetic"),
        ("2*a*b <= 1", "must be a number"),
        ("a + b => 1", "'=>' is 'implies'.*write >="),
        ("a + b <-c", "write < -"),
        ("a + b =< 1", "write <="),
        *((text, "'not' or 'minus'") for text in ["a + -b > 0", "2*-a < 0", "(-a) + b > 0"]),
        ("-a | b\n-a + b >= 1", "line 2, column 1: line 1 negates with a dash"),
        *((text, "add brackets") for text in ["not a + b > 1", "a & b <= c + d", "2*a > b | c"]),
        *((text, "add brackets") for text in ["a·b + c > 1", "d & a·b + c > 1", "2*a > b + c·d"]),
        *((text, "could be a chain") for text in ["a + b >= 1 <= c", "a + b = 1 = c"]),
        ("a + b <= 1\n+2*a + b <= 2", "line 2.*could go on from the comparison in line 1"),
        ("minimize a + b\n- c", "line 2.*subtracted from the sum before it, or be a negated"),
        ("a <= b + c\n-d", "subtracted from the sum"),
        ("a\n- b + c >= 1", "subtracted from the name"),
        ("a\nv - 2*w >= 0", "'v' could join this line"),
        ("u - v >= 0\nv - w >= 0", "'v' could join this line"),
        ("let n = -a\nn + b > 0", "'not' or 'minus'"),
        ("Minimize\n 3*a + b", "line 2.*on the line of 'Minimize'"),
        ("minimize v\na + b > 1", "could begin the objective"),
        ("New-York + Rome <= 1", "a minus, or a hyphen"),
        ("x-1 + x-2 <= 1", "a minus, or a hyphen"),
        *((text, r"write \* after a weight") for text in ["3a > 1", "3 a > 1", "3(a + b) > 1"]),
        *((text, "begins with minimize") for text in ["max: 3*a + b", "min 3*a"]),
        ("subject to\na + b <= 1", "need no heading"),
        ("sum a <= 1", "write a sum as in"),
        *((text, "until each number is whole") for text in ["0.5*a > 0", "a < 1e3"]),
        ("minimize a\nmaximize b", "line 2.*objective already, in line 1"),
        ("minimize a + b <= 1", "an objective is a sum"),
        ("forall a\nminimize a", "quantifiers cannot have an objective"),
        ("minimize a\nforall b", "quantifiers must come before"),
        ("let s = 2*a\nlet s = b", "in use already"),
        ("let s = s + 1", "its own definition"),
        ("+1 x1 +2 x2 >= 1 ;", "OPB.*cnfkit encode"),
        pytest.param("a < " + "9" * 100_001, "more than 100,000 digits", id="long"),
        pytest.param(
            "let n0 = 9\n" + "".join(f"let n{i + 1} = n{i}*n{i}\n" for i in range(40)),
            "more than 100,000 digits",
            id="squares",
        ),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text)


def test_the_terms_are_limited(monkeypatch):
    monkeypatch.setattr(arithmetic, "MAX_TERMS", 5)
    with pytest.raises(InputError, match=r"line 3.*more than 5 terms"):
        parse_formula("let s = a + b + c\ns > 0\ns < 3")


def test_long_deep_and_shared_sums():
    deep = "".join(f"x{i} - (" for i in range(5000)) + "y" + ")" * 5000 + " >= 0"
    assert parse_formula(deep).nodes[-1][2:6] == (1, -1, 1, -1)
    doubled = "let s0 = 1*a\n" + "".join(f"let s{i + 1} = s{i} + s{i}\n" for i in range(200))
    assert parse_formula(doubled + "minimize s200").objective.weights == [2**200]

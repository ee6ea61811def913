from random import Random

import pytest

import cnfkit
from cnfkit import CnfkitWarning, InputError, Propositional
from cnfkit.problems.formula.read.parsing import parse_formula, spelt
from cnfkit.problems.formula.read.spellings import RESERVED, WORDS
from tests.problems.formula import notations, oracle
from tests.problems.formula.test_parsing import table


@pytest.mark.parametrize("notation", notations.NOTATIONS)
def test_random_formulas_keep_their_truth_table(notation):
    random = Random(notation)
    for _ in range(150):
        forest = [notations.random_tree(random, random.randint(1, 4)) for _ in range(2)]
        text = "\n".join(notations.printed(tree, notation, random) for tree in forest)
        sentence = parse_formula(text)
        for row in oracle.rows(oracle.NAMES):
            values = sentence.evaluate([int(row[name]) for name in sentence.names])
            assert values == [oracle.holds(tree, row) for tree in forest], text


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Equivalent(a, b, c)", "a & b & c | ~a & ~b & ~c"),
        ("Xor(a, b, c) & Xnor(c, d, e)", "(a xor b xor c) & ~(c xor d xor e)"),
        ("Nand(a, b, c); Nor(c, d, e) | And(a)", "~(a & b & c); ~(c | d | e) | a"),
        ("a\nor(b, c)\nImplies(b, d)", "a; b | c; b -> d"),
        ("(~a >> b) & (c << Not(d))", "(a | b) & (c | d)"),
        (r"a ↛ b; c \not\Leftrightarrow d", "a & ~b; c xor d"),
        ("a nand b -> c nor d", "~(a & b) -> ~(c | d)"),
        ("a <- b & c; d if and only if e", "b & c -> a; d <-> e"),
        ("if a then b & c\nd", "a -> b & c; d"),
        ("if a then if b then c else d", "a -> (if b then c else d)"),
        ("if a then b else if c then d", "if a then b else (c -> d)"),
        ("IF a\nTHEN b\nELSE c", "if a then b else c"),
        ("atmost(1, if a then b, c)", "~((a -> b) & c)"),
        ("a & b\n\n# why\n| c & d\n-> e", "a & b | c & d -> e"),
        ("a\nimplies b\nc implies\nd\ne\nv (a)", "a -> b; c -> d; e | a"),
        ("a | b\n-a\n->c", "a | b; ~a -> c"),
        ("let x = a\n or b\nx", "a | b"),
        (r"$a \lor b$ and $c$", "(a | b) & c"),
        ("\\begin{equation}\na \\land \\\\\n\\neg b\n\\end{equation}", "a & ~b"),
        ("\\[\na \\implies\nb\n\\]\n$$c$$", "a -> b; c"),
    ],
)
def test_meanings(text, plain):
    assert table(parse_formula(text)) == table(parse_formula(plain))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (r"p_{1} \lor p_1 \lor \bar{p}_1 \lor \overline{p}_{1}", ["p_1"]),
        ("x_{1, 2} | x_{1,2} | x_{12} | x_{1 2}", ["x_{1,2}", "x_12", "x_1_2"]),
        (r"\text{rain} \to \phi_{2} \lor \varphi", ["rain", "phi_2", "varphi"]),
        ("""Or(Symbol('x y', real=True), Symbol("b'"), Symbol('true'))""", ["x y", "b'", "true"]),
        ('"50%" | "a//b"', ["50%", "a//b"]),
        ("x' | Jr. | O'Brien | AB | A | T", ["x'", "Jr.", "O'Brien", "AB", "A", "T"]),
    ],
)
def test_names_read_back_without_a_warning(text, names):
    assert parse_formula(text).names == names
    assert parse_formula(" & ".join(map(spelt, names))).names == names


def test_quotes_show_that_a_name_is_meant():
    assert parse_formula("""A & "A'" & "Not[p]" & A' """).names == ["A", "A'", "Not[p]"]


@pytest.mark.parametrize("word", sorted(WORDS.keys() - RESERVED.keys()))
def test_an_unreserved_word_is_still_a_name(word):
    text = "a\n{0} & b\n{0} or (c)\n(~{0}) |\n{0}\nif {0} then {0} else atmost(1, {0}, {0})"
    sentence, expected = parse_formula(text.format(word)), parse_formula(text.format("x"))
    assert (sentence.names, sentence.nodes) == (["a", word, "b", "c"], expected.nodes)
    assert spelt(word) == word


def test_a_continued_constraint_has_the_number_of_its_first_line():
    result = cnfkit.solve(Propositional("c\n(a | b)\n& -a\n\n% note\n-b"), why=True)
    assert result.facts["why"] == [{"line": 2, "text": "(a | b) ..."}, {"line": 6, "text": "-b"}]


@pytest.mark.parametrize(
    ("text", "plain", "message"),
    [
        ("a & b >> c", "a & (b -> c)", "as in Python"),
        ("a >> b >> c", "(a -> b) -> c", "as in Python"),
        ("a ⇔ b ⇔ c", "(a <-> b) <-> c", "sympy's Equivalent"),
        ("a | b\n& c", "a | (b & c)", "line 2: the operator that begins a line"),
        ("a\n& b -> c", "(a & b) -> c", "line 2: the operator that begins a line"),
        ("a\n- b", "a & ~b", "line 2: .*bullet"),
    ],
)
def test_a_doubtful_reading_gets_a_warning(text, plain, message):
    with pytest.warns(CnfkitWarning, match=message) as caught:
        assert table(parse_formula(text)) == table(parse_formula(plain))
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("A & A'\nB & B'", "A'", "line 1: .*write ~"),
        ("A & Ā", "Ā", "write ~"),
        ("p\np && Not[p]", "Not[p]", "line 2: .*round brackets"),
        ("Or[p,q]", "Or[p,q]", "round brackets"),
        ("rain -> wet.\nrain.\n~wet.", "rain.", "line 2: .*full stop"),
        ("(pvq) & ~p", "pvq", "for 'or'"),
        ("AB & ~A & B", "AB", "for 'and'"),
        ("A'B | A", "A'B", "for 'and'"),
        ("a.b & ~a", "a.b", "for 'and'"),
        ("p & F", "F", "true or false"),
        ("a\nimplies\nb", "implies", "line 2: a word that stands alone"),
    ],
)
def test_a_name_that_looks_like_something_else_gets_a_warning(text, name, message):
    with pytest.warns(CnfkitWarning, match=message) as caught:
        assert name in parse_formula(text).names
    assert len(caught) == 1


@pytest.mark.parametrize(
    "text",
    [
        *("a nand b nand c", "a & b ↓ c", "a <- b <- c", "a -> b & c <- d", "a ⊃ b ⊃ c"),
        *("a ≡ b ≡ c", r"a \Leftrightarrow b \Leftrightarrow c", "c ∧ a ↛ b", "not a >> b"),
        r"a \to b \implies c",
    ],
)
def test_a_disputed_order_needs_brackets(text):
    with pytest.raises(InputError, match="add brackets"):
        parse_formula(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(a + b) * c", r"write \| or xor"),
        ("a * b", "write &"),
        ("a <= b", "write <- or ->"),
        ("a <-- b", "write <- or ->"),
        ("a == b", "write <->"),
        ("a - b", "hyphen"),
        ("(a | b)'", "write ~ in front"),
        ("a & 1", "true or false"),
        ("u v w\nv", "line 1, column 3: 'v' is also a variable"),
        ("Implies(a, b, c)", "takes 2 operands, and not 3"),
        ("a\nOr(b)", "line 2, column 1: 'Or' has only one operand"),
        ("And[a, b]", "round brackets"),
        ("P(x)", "double quotes"),
        ("(a | b]", r"expected an operator or '\)', but found '\]'"),
        ("{a, b}", "found ','"),
        ("a;\n& b", "line 2, column 1: expected a name"),
        (r"a \land~b", "a space in LaTeX"),
        (r"\Box a", "this LaTeX command is not read"),
        ("c note\np cnf 2 1\n1 -2 0", "line 2: this looks like DIMACS CNF; .*cnfkit solve"),
        ("1 -2 0\n2 0", "DIMACS CNF without"),
        ("; note\n(declare-const p Bool)\n(assert p)", "SMT-LIB"),
        ("% note\nfof(one, axiom, p => q).", "TPTP"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text)

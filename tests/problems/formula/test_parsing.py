import pytest
from hypothesis import given
from hypothesis import strategies as st

import cnfkit
from cnfkit import CnfkitError, InputError, Propositional
from cnfkit.problems.formula.read.parsing import parse_formula
from cnfkit.problems.formula.read.shunting_yard import MAX_DEPTH
from tests.problems.formula import oracle


def table(sentence):
    rows = oracle.rows(oracle.NAMES)
    return [all(sentence.evaluate([int(row[name]) for name in sentence.names])) for row in rows]


@given(oracle.trees)
def test_evaluation(tree):
    expected = [oracle.holds(tree, row) for row in oracle.rows(oracle.NAMES)]
    assert table(parse_formula(oracle.text(tree))) == expected


@pytest.mark.parametrize(
    ("loose", "strict"),
    [
        ("~a & b xor c | d -> e <-> a", "(((((~a) & b) xor c) | d) -> e) <-> a"),
        ("a <-> b -> c | d xor e & ~a", "a <-> (b -> (c | (d xor (e & (~a)))))"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a & b & c | d | e & a", "(((a & b) & c) | d) | (e & a)"),
        ("¬a ∧ b ⊕ c \N{LOGICAL OR} d → e ↔ a", "not a and b xor c or d => e <=> !!a"),
        ("a & if b then c else d | e", "a & (if b then c else (d | e))"),
        ("if a then if b then c else d else e", "(a & b & c) | (a & ~b & d) | (~a & e)"),
        ('let x = a | b  # either\nx -> c; "d"', "((a | b) -> c) & d"),
        ("atmost(1,\n a, # one\n b) |\n\n c", "~(a & b) | c"),
    ],
)
def test_precedence_and_spellings(loose, strict):
    assert table(parse_formula(loose)) == table(parse_formula(strict))


def test_python_operators():
    a, b, c, d = cnfkit.symbols("a, b c d")
    built = [
        (a | b | ~c) >> (a ^ d),
        a.then(b, False).iff(True & c) | cnfkit.exactly_of(2, a, b, c & d),
    ]
    text = "(a | b | ~c) -> (a xor d); ((if a then b else false) <-> c) | exactly(2, a, b, c & d)"
    assert table(Propositional(built).sentence) == table(parse_formula(text))
    counting = Propositional(cnfkit.at_most_of(2, a, b, c) & cnfkit.at_least_of(1, a, d))
    assert table(counting.sentence) == table(parse_formula("~(a & b & c) & (a | d)"))
    assert table(Propositional([a == b, c != d]).sentence) == table(
        parse_formula("a <-> b; c xor d")
    )
    with pytest.raises(TypeError, match="no truth value"):
        _ = a and b


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\na ^ b", "line 2, column 3: .*write & or xor"),
        ("a b", "column 3: expected an operator, but found 'b'"),
        ("a &\n", "expected a name, '~' or '\\(', but found the end"),
        ("a\n(a | b\n", "line 2, column 1: this '\\(' has no '\\)'"),
        ("a)", "column 2: expected an operator"),
        ("if a", "has no 'then'"),
        ("atmost(a, b)", "write it as atmost\\(K"),
        ("a\nforall b", "line 2, column 1: quantifiers must come before"),
        ("forall a\nexists a\na", "line 2, column 8: the name 'a' is in use"),
        ("let x = x | a", "own definition"),
        ("# nothing", "is it empty"),
        pytest.param("(" * (MAX_DEPTH + 5) + "a", "nested more than 100,000 deep", id="deep"),
    ],
)
def test_faults(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text)


WORDS = [*"abv()[]$~-&|,;=\n1", "->", "if", "then", "else", "let", "forall", "atmost(1,", "true"]
WORDS += ["Or", "Not", "nand", "Implies(", ">>", "<-", r"\overline{", "}"]
WORDS += ["+", "*", "<=", ">", "-2", "minimize", "·", "let s = 2*a\n", "s"]


@pytest.mark.filterwarnings("ignore::cnfkit.CnfkitWarning")
@given(st.lists(st.sampled_from(WORDS), max_size=10))
def test_any_tokens_give_a_sentence_or_a_message(tokens):
    try:
        sentence = parse_formula(" ".join(["a", *tokens]))
    except CnfkitError:
        return
    assert len(sentence.evaluate([1] * len(sentence.names))) == len(sentence.constraints)


def test_a_code_page_is_named_or_guessed_with_a_warning(tmp_path):
    path = tmp_path / "towns.logic"
    path.write_bytes("Łódź | Kraków".encode("cp1250"))
    assert cnfkit.read_formula(path, text_encoding="cp1250").names == ["Łódź", "Kraków"]
    path.write_bytes("Malmö | Lund".encode("cp1252"))
    with pytest.warns(cnfkit.CnfkitWarning, match="'Malmö'.*--text-encoding"):
        assert cnfkit.read_formula(path).names == ["Malmö", "Lund"]


def test_what_was_read():
    expected = {"format": "formula", "variables": 3, "constraints": 2}
    assert Propositional("a | b; b -> c").input() == expected

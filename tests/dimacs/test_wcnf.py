import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import WCNF

import cnfkit
from cnfkit import CnfkitError, InputError
from cnfkit.dimacs.answer import read_answer
from tests import oracles
from tests.dimacs.test_cnf import read  # noqa: F401
from tests.search.test_optimising import weighted

# ruff: noqa: F811


def parts(formula):
    soft = []
    for chunk, weights in formula.soft_chunks():
        literals = iter(chunk.tolist())
        soft += [(weight, list(iter(literals.__next__, 0))) for weight in weights.tolist()]
    return list(formula), soft


def written(formula, **settings):
    stream = io.BytesIO()
    cnfkit.write(formula, stream, **settings)
    return stream.getvalue().decode()


@pytest.mark.thinned(3)
@pytest.mark.parametrize("legacy", [False, True])
@given(oracles.small_wcnfs(), st.booleans())
def test_what_is_written_is_read(read, legacy, drawn, one_number_a_line):
    text = "c\n" + written(weighted(*drawn), legacy=legacy, plain=legacy)
    if one_number_a_line and legacy:
        _, p_line, body = text.split("\n", 2)
        text = p_line + "\n" + body.replace(" ", "\n")
    assert parts(read(text, wcnf=True)) == drawn[1:]


@pytest.mark.parametrize("legacy", [False, True])
def test_python_sat_reads_the_same(legacy):
    hard, soft = [[1, -2], [3]], [(5, [-1]), (2, [2, -3])]
    peer = WCNF(from_string=written(weighted(3, hard, soft), legacy=legacy))
    assert (peer.hard, list(zip(peer.wght, peer.soft, strict=True))) == (hard, soft)


@pytest.mark.parametrize(
    ("text", "hard", "soft"),
    [
        ("p wcnf 1 2\n3 1 0\n5 -1 0\n", [], [(3, [1]), (5, [-1])]),
        ("p wcnf 1 2 5\n3 1 0\n6 -1 0\n", [[-1]], [(3, [1])]),
        (f"p wcnf 1 2 {2**64}\n3 1 0\n{2**64} -1 0\n", [[-1]], [(3, [1])]),
        ("c 2022\n0 0\n0 1 0 4 0\nh 0\n", [[]], [(0, []), (0, [1]), (4, [])]),
    ],
)
def test_dialects(read, text, hard, soft):
    assert parts(read(text)) == (hard, soft)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 0\n-1 2 0\n", "line 1: expected 'p cnf"),
        ("1 2 0\n1 -2 0\n", "give --format wcnf"),
        ("h 1 0\n-3 1 0\n", "line 2: the weight '-3'"),
        (f"h 1 0\n{2**63} 1 0\n", "line 2: the weight"),
        ("h 1 0\n1.5 1 0\n", "line 2: expected a whole number"),
        ("h 1\nh 2 0\n", "line 2: the clause before this 'h' has no closing 0"),
        ("h 1 0\n3 1\n", "no closing 0"),
        ("p wcnf 2 3 9\n9 1 0\n", "only 1 of 3"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.filterwarnings("ignore::cnfkit.support.errors.CnfkitWarning")
@given(st.lists(st.sampled_from(["h", "0", "0", "1", "-2", "7", "\n", "c", "%"]), max_size=14))
def test_any_tokens_give_a_formula_or_a_message(read, tokens):
    try:
        formula = read(" ".join(["h 1 0", *tokens]), relaxed=True)
    except CnfkitError:
        return
    assert sum(map(len, parts(formula))) == formula.total_count


@pytest.mark.parametrize(
    ("text", "literals", "cost", "optimal"),
    [
        ("o 7\no 3\ns OPTIMUM FOUND\nv 0110\n", [-1, 2, 3, -4], 3, True),
        ("o 7\nv 1 2\no 3\nv -1\nv 2\ns SATISFIABLE\n", [-1, 2], 3, False),
        ("v 1 2 0\no 7\nv -1 2 0\no 3\ns UNKNOWN\n", [-1, 2], 3, False),
        ("s OPTIMUM FOUND\nv 1\n", [1], None, True),
    ],
)
def test_what_maxsat_solvers_print(text, literals, cost, optimal):
    answer = read_answer([(1, text.encode())], "output")
    assert (answer.literals.tolist(), answer.cost, answer.optimal) == (literals, cost, optimal)

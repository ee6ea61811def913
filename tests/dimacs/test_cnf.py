import io
import warnings

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import cnfkit
from cnfkit import CnfkitError, CnfkitWarning, InputError, LimitError
from cnfkit.dimacs.tokens import as_text
from cnfkit.text import source
from tests import oracles
from tests.cnf.test_formula import formula
from tests.text.test_unpacking import zipped


@pytest.fixture(params=[6, 1 << 18])
def read(file, request, monkeypatch):
    monkeypatch.setattr(source, "_READ_SIZE", request.param)
    return lambda text, **settings: cnfkit.read_cnf(file(text), **settings).formula


EDGES = [sign * (10**p + d) for p in range(10) for d in (-1, 0, 1) for sign in (1, -1)]


@example([*EDGES, 0, 0])
@example([-(2**31), -2_147_400_000, 2**31 - 1])
@given(st.lists(st.integers(-(2**31), 2**31 - 1) | st.sampled_from(EDGES)))
def test_literals_are_spelt_as_python_spells_them(literals):
    expected = "".join(f"{literal} " if literal else "0\n" for literal in literals)
    assert as_text(np.array(literals, dtype=np.int32)).decode() == expected


@pytest.mark.thinned(2)
@given(oracles.small_cnfs(12))
def test_writing_and_reading_back(read, cnf):
    stream = io.BytesIO()
    cnfkit.write(formula(*cnf), stream, plain=True)
    assert stream.getvalue().decode() == oracles.dimacs(*cnf)
    back = read(stream.getvalue())
    assert (back.variable_count, list(back)) == cnf


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0 3 0",
        "c\n\n  p  cnf\t3 2 \n1\nc 7 0\n-2\n\n0\t3\n0\nc end",
        "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n\n",
        "p cnf 3 2 c sizes\n1 -2 0 c 50% done\n3 0 c\n",
        "p cnf 3 2c sizes\n1 -2 0c 4 0\n3\n0c\n",
        "p cnf 3 2\n1 -2 0 comment\n3\t0C 100%\n",
        "c cnfkit is not what wrote this\np cnf 3 2\n1 -2 0\n3 0\n\x1a",
    ],
)
def test_clauses_are_read_by_token(read, text):
    assert list(read(text)) == [[1, -2], [3]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        ("c only this\n", "ends before"),
        ("c\n1 2 0\n", "line 2: expected 'p cnf"),
        ("p cnf 2\n", "line 1: expected 'p cnf"),
        ("p edge 2 1\n", "this is a graph"),
        ("state,neighbour\n", "if this is a table"),
        ("p cnf 2 4\n1 2 0\n-1 2 0\n", "line 3: it holds only 2 of 4 clauses"),
        ("p cnf 2 2\n1 0\n-1 2\n\n", "line 3: the last clause has no closing 0"),
        ("p cnf 2 2\n1 0\nc\n1 x 0\n", "line 4: expected a literal, but found 'x'"),
        ("p cnf 2 1\n1 c2 0\n", "line 2: expected a literal"),
        ("p cnf 20 1\n1 20c 0\n", "line 2: expected a literal"),
        ("p cnf 2 2\n1 0 c2 0\n", "line 2: expected a literal"),
        ("p wcnf 2 1\nw 1 0.4 0\n1 2 0\n", "weights for counting"),
        ("\x7fELF\2\1\1\0\0", "a binary file"),
        (zipped({"[Content_Types].xml": ""}), "a workbook"),
        ("p cnf 2 1\n1-2 0\n", "line 2: expected a literal"),
        ("p cnf 2 1\n1 2.0 0\n", "line 2: expected a literal"),
        ("p cnf 2 1\n\n1 4294967297 0\n", "line 3: the literal '4294967297' is too large"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n", "line 3: a second 'p' line"),
    ],
    ids=lambda value: "zip" if isinstance(value, bytes) else None,
)
def test_bad_input_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_glued_comment_after_quantifiers_and_weighted_clauses(read):
    quantified = read("p cnf 2 1\na 1 0c all\ne 2 0c some\n1 2 0c\n")
    assert [(every, list(block)) for every, block in quantified.prefix] == [(1, [1]), (0, [2])]
    weighted = read("h 1 2 0c hard\n10 -1 0c 5 soft\n")
    assert (list(weighted), weighted.total_weight) == ([[1, 2]], 10)


def test_clauses_after_a_percent_sign_are_not_lost_silently(read):
    with pytest.warns(CnfkitWarning, match="clauses after it"):
        assert list(read("h 1 0\n% the rest\nh -1 0\n")) == [[1]]


def test_relaxed_reads_what_there_is(read):
    assert list(read("p cnf 2 4\n1 0\n-1 2", relaxed=True)) == [[1], [-1, 2]]


def test_more_than_promised_is_a_warning(read):
    with pytest.warns(CnfkitWarning) as caught:
        cnf = read("p cnf 1 1\n1 0\n5 0\n")
    assert (cnf.variable_count, cnf.clause_count, len(caught)) == (5, 2, 2)


@pytest.mark.parametrize("text", ["p cnf 1 999999999999\n", "p cnf 2000000000 0\n"])
def test_a_huge_promise_is_refused(read, text):
    with pytest.raises(LimitError, match="input: the formula needs"):
        read(text)


@given(st.lists(st.sampled_from(["p cnf 2 1\n", "1", "0", "-", " ", "\n", "c", "%", "\0", "é"])))
def test_any_text_gives_a_formula_or_an_error(read, pieces):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CnfkitWarning)
        try:
            cnf = read("".join(pieces))
        except CnfkitError:
            return
    assert all(0 < abs(v) <= cnf.variable_count for clause in cnf for v in clause)

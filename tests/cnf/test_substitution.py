import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnfkit import InputError
from cnfkit.cnf.substitution import substituted

ROWS = st.lists(st.tuples(st.just(0), *[st.integers(-99, 99)] * 3), min_size=1)


@given(st.lists(st.integers(-3, 3), min_size=1), ROWS)
def test_each_row_makes_a_copy(chunk, rows):
    expected = [row[v] if v >= 0 else -row[-v] for row in rows for v in chunk]
    assert substituted(np.array(chunk), np.array(rows)).tolist() == expected


@pytest.mark.parametrize("literal", [2, -2, -(2**31)])
def test_a_variable_past_the_row_is_refused(literal):
    with pytest.raises(InputError, match="not among the formula's 1 variables"):
        substituted(np.array([literal, 0]), np.array([[0, 5]]))

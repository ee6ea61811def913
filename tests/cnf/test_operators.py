"""On a formula's variables, `~` means "not", and the other connectives are errors."""

import json
import operator
import pickle

import numpy as np
import pytest

import cnfkit
from cnfkit import Formula, InputError
from cnfkit.encodings.registry import CARD

WAYS_TO_GET_LITERALS = """
    x x[0] x[0,1] x[1][2] x.T x[:,::-1] x[[1,0]] x[x>2] x.diagonal() x.reshape(3,2) ~x ~x[0,0]
    -x -x[0,0] abs(-x) abs(-x[0,0]) x*[1,-1,1] -1*x[0,1] x[0,0]*np.array([1,-1]) np.negative(x)
    x.copy() x.astype(int) x.astype(int)[0,0] x.flat[4] x.flat[1:3] next(x.flat) next(iter(x[1]))
    np.concatenate(x) np.stack([x,-x]) np.append(x,x[0,0]) np.where(x>2,x,-x) np.roll(x,1)
    np.tile(x,2) np.broadcast_to(x,(2,2,3)) np.diag(x) np.delete(x,1) np.insert(x,0,x[1,1])
    np.unique(x) np.setdiff1d(x,x[0]) np.take(x,0) x.max() np.triu(x)[0] np.split(x,2)[0]
    cnf.auxiliary() cnf.auxiliaries(2) cnf.variables('y') pickle.loads(pickle.dumps(x[0,0]))
"""
ARITHMETIC = """
    x+1 x-x x//2 x%2 x&1 x^1 1|x x>>1 x<<16|x ~(x-1) ~(x>2) (x>1)&(x<5) x.sum(0) ~np.nonzero(x)[0]
    x[0,1]&1 x[0,1]<<8|x[0,0] x[0,1]*0.5 x[0,1].item() [9,8,7][x[0,1]] x.flat.copy()
    {x.max():1,x[0,0]:2}[1] repr(x) str(x) f'{x[0,0]}' type(x.tolist()[0][0])
"""


def literals(way):
    cnf = Formula()
    return eval(way, {"np": np, "pickle": pickle, "cnf": cnf, "x": cnf.variables("x", 2, 3)})


def test_not_a_or_not_b():
    cnf = Formula()
    a, b, _ = cnf.variables("x", 3)
    for clause in [a], [b], [~a, ~b]:
        cnf.add(clause)
    assert list(cnf) == [[1], [2], [-1, -2]]
    assert cnfkit.solve(cnf).status == "UNSAT"


@pytest.mark.parametrize("way", WAYS_TO_GET_LITERALS.split())
def test_a_tilde_negates_and_a_connective_is_refused(way):
    x, other = literals(way), literals("x[0, 0]")
    assert np.array_equal(~x, -np.asarray(x))
    for connective in operator.and_, operator.or_, operator.xor, operator.rshift:
        for pair in (x, x), (x, ~other), (other, x):
            with pytest.raises(InputError, match="is not a literal"):
                connective(*pair)


@pytest.mark.parametrize("program", ARITHMETIC.split())
def test_they_are_still_integers(program):
    plain = np.arange(1, 7, dtype=np.int32).reshape(2, 3)
    assert np.array_equal(literals(program), eval(program, {"x": plain, "np": np}))


def test_an_auxiliary_is_a_python_integer():
    assert json.dumps([Formula().auxiliary()]) == "[1]"


def test_a_comparison_is_no_literal():
    cnf = Formula()
    a, b = cnf.variables("x", 2)
    with pytest.raises(InputError, match="not bool"):
        cnf.add([a != b])


@pytest.mark.parametrize("shape", [(3,), (2, 3)])
@pytest.mark.parametrize(("bound", "k"), [(cnfkit.at_most, 1), (cnfkit.at_least, 2)])
def test_an_encoding_of_your_own_may_use_a_tilde(monkeypatch, shape, bound, k):
    def at_most(cnf, x, k):
        for i in range(3):
            cnf.add([~x[i], ~x[i - 1]])

    mine = cnfkit.Encoding("mine", "Neighbours", at_most)
    monkeypatch.setattr(type(CARD), "__getitem__", lambda registry, name: mine)
    cnf = Formula()
    bound(cnf, cnf.variables("x", *shape), k, card="mine")
    sign = -1 if k == 1 else 1
    assert list(cnf)[:3] == [[sign * a, sign * b] for a, b in [(1, 3), (2, 1), (3, 2)]]

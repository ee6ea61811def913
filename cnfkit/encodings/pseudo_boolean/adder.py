"""A bound on a weighted sum, by the network of adders of Een and Sorensson (2006).

Each weight's bits go into buckets by place value, and full adders empty the buckets into one bit
each, which is then compared with the bound. The size is linear in the number of 1 bits of the
weights, whatever their value. Unit propagation does not enforce it.
"""

from itertools import combinations, product

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals
from cnfkit.cnf.weights import Weights
from cnfkit.encodings.base import WeightedEncoding
from cnfkit.encodings.cardinality.sinz_parallel import bound_binary_number


def at_most(cnf: Formula, x: Literals, weights: Weights, k: int) -> None:
    bits: list[int] = []
    carries = [x[:0]]
    places = int(weights.max()).bit_length()
    while len(bits) < places or any(map(len, carries)):
        own = x[weights >> len(bits) & 1 == 1] if len(bits) < places else x[:0]
        bucket, carries = np.concatenate([own, *carries]), []
        while len(bucket) > 1:
            if len(bucket) == 2:
                bucket = np.append(bucket, np.int32(FALSE))
            used = len(bucket) // 3 * 3
            total, carry = _full_adders(cnf, bucket[:used].reshape(3, -1))
            bucket = np.concatenate([bucket[used:], total])
            carries.append(carry)
        bits.append(int(bucket[0]) if len(bucket) else FALSE)
    if k.bit_length() <= len(bits):
        bound_binary_number(cnf, bits, k)


def _full_adders(cnf: Formula, inputs: Literals) -> tuple[Literals, Literals]:
    total, carry = cnf.auxiliaries(2, inputs.shape[1])
    for signs in product((1, -1), repeat=3):
        parity = total if signs.count(1) % 2 else -total
        cnf.add_each(*(-s * row for s, row in zip(signs, inputs, strict=True)), parity)
    for a, b in combinations(inputs, 2):
        cnf.add_each(-a, -b, carry)
        cnf.add_each(a, b, -carry)
    return total, carry


ENCODING = WeightedEncoding(
    "adder",
    "Een and Sorensson: a network of binary adders",
    at_most,
    lambda weights, k: 14 * sum(weight.bit_count() for weight in weights.tolist()),
)

"""Random models as plain trees, and what they mean. It imports nothing of cnfkit.

A tree is a number, a variable's name, or a tuple of an operator and its operands. A value of None
is undefined, and makes the nearest comparison or constraint false.
"""

import operator
from itertools import combinations, product

COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


def is_circuit(*after):
    seen, node = [], 0
    while node not in seen and 0 <= node < len(after):
        seen.append(node)
        node = after[node]
    return node == 0 and len(seen) == len(after)


def fits(capacity, *flat):
    tasks = list(zip(flat[::3], flat[1::3], flat[2::3], strict=True))
    times = [t for start, length, _ in tasks for t in range(start, start + length)]
    loads = [sum(need for start, length, need in tasks if 0 <= t - start < length) for t in times]
    return min(flat[1::3] + flat[2::3]) >= 0 and max([0, *loads]) <= capacity


def are_apart(*flat):
    busy = [set(range(s, s + d)) for s, d in zip(flat[::2], flat[1::2], strict=True)]
    return min(flat[1::2]) >= 0 and not any(a & b for a, b in combinations(busy, 2))


NUMBERS = {
    "+": lambda *terms: sum(terms),
    "*": operator.mul,
    "//": lambda a, b: a // b if b else None,
    "%": lambda a, b: a % b if b else None,
    "abs": abs,
    "max": lambda *terms: max(terms),
    "min": lambda *terms: min(terms),
    "element": lambda i, *entries: entries[i] if 0 <= i < len(entries) else None,
}
CONSTRAINTS = COMPARISONS | {
    "all_different": lambda *terms: len(set(terms)) == len(terms),
    "all_different_but_0": lambda *terms: all(a != b or a == 0 for a, b in combinations(terms, 2)),
    "circuit": is_circuit,
    "cumulative": fits,
    "no_overlap": are_apart,
}
CONNECTIVES = {
    "~": operator.not_,
    "&": lambda a, b: a and b,
    "|": lambda a, b: a or b,
    "^": operator.ne,
    ">>": operator.le,
    "iff": operator.eq,
    "then": lambda a, b, c: b if a else c,
    "two_of": lambda *terms: sum(terms) == 2,
}


def value(tree, values):
    if not isinstance(tree, tuple):
        return values.get(tree, tree)
    name, *operands = tree
    rows = operands.pop() if name == "table" else None
    known = [value(operand, values) for operand in operands]
    if name in CONNECTIVES:
        return CONNECTIVES[name](*known)
    if None in known:
        return None if name in NUMBERS else False
    return known in rows if name == "table" else (NUMBERS | CONSTRAINTS)[name](*known)


def solutions(domains, rules):
    every = (dict(zip(domains, row, strict=True)) for row in product(*domains.values()))
    return [values for values in every if all(value(rule, values) for rule in rules)]


class Trees:
    """The integers are w, x, y and z, and the Booleans p and q."""

    def __init__(self, random, most=6):
        self.random = random
        self.domains = {name: self.domain(most) for name in "wxyz"}
        self.domains |= {name: [False, True] for name in "pq"}

    def domain(self, most):
        random, size = self.random, self.random.randint(1, most)
        low = random.choice([0, 0, 0, 1, -1, -3, -size])
        if random.random() < 0.3:
            return sorted(random.sample(range(low, low + 3 * size), size))
        return list(range(low, low + size))

    def number(self, depth, name=None):
        random = self.random
        if name is None and (depth <= 0 or random.random() < 0.4):
            return random.choice([*"wxyzwxyz", random.randint(-2, 4)])
        name = name or random.choice([*NUMBERS, "+", "formula"])
        if name == "formula":
            return self.formula(depth - 1)
        count = {"abs": 1, "*": 2, "//": 2, "%": 2}.get(name) or random.randint(2, 5)
        terms = [self.number(depth - 1) for _ in range(count)]
        if name == "+":
            terms = [("*", random.choice([1, 1, -1, 2, -3, 7]), term) for term in terms]
        return (name, *terms)

    def formula(self, depth, name=None):
        random = self.random
        if name is None and depth <= 0:
            return random.choice("pq")
        name = name or random.choice([*CONNECTIVES, *CONSTRAINTS, *COMPARISONS, "table"])
        if name in CONNECTIVES:
            count = {"~": 1, "then": 3, "two_of": 4}.get(name, 2)
            return (name, *(self.formula(depth - 1) for _ in range(count)))
        if name in NUMBERS:
            return random.choice([*COMPARISONS]), self.number(depth, name), self.number(0)
        count = 2 if name in COMPARISONS else random.randint(1, 4)
        count = {"cumulative": 3 * count + 1, "no_overlap": 2 * count}.get(name, count)
        terms = [self.number(depth - 1) for _ in range(count)]
        if name == "table":
            rows = range(random.randint(0, 4**count))
            terms.append([[random.randint(-1, 3) for _ in range(count)] for _ in rows])
        return (name, *terms)

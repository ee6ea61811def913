"""Answers by brute force and by python-sat directly. Nothing here imports cnfkit."""

from itertools import combinations, product

from hypothesis import strategies as st
from pysat.solvers import Solver


def assignments(variables):
    """Every way to give the variables signs."""
    return product(*([-v, v] for v in variables))


def models(clauses, count):
    """The models of a small formula, by its truth table."""
    rows = assignments(range(1, count + 1))
    return [row for row in rows if all(set(row).intersection(clause) for clause in clauses)]


def projections(clauses, variables):
    """The assignments to `variables` that extend to a model."""
    with Solver(name="minisat22") as solver:
        for clause in clauses:
            solver.add_clause(clause)
        return {row for row in assignments(variables) if solver.solve(list(row))}


def propagate(clauses, literals):
    """All that unit propagation derives from `literals`; None for a conflict."""
    known, before = set(literals), -1
    while len(known) > before:
        before = len(known)
        for clause in clauses:
            open_ = {literal for literal in clause if -literal not in known}
            if not open_:
                return None
            if len(open_) == 1:
                known |= open_
    return known


def colourings(order, edges, k):
    rows = product(range(1, k + 1), repeat=order)
    return [row for row in rows if all(row[u] != row[v] for u, v in edges)]


@st.composite
def small_graphs(draw, most=6):
    """A number of vertices, and edges between 0..order-1."""
    order = draw(st.integers(0, most))
    return order, [pair for pair in combinations(range(order), 2) if draw(st.booleans())]


@st.composite
def small_cnfs(draw, most=6):
    """A number of variables, and clauses that may be empty or repeat a literal."""
    count = draw(st.integers(0, most))
    literals = [v for v in range(-count, count + 1) if v]
    least = draw(st.sampled_from([0, 1, 1, 2]))
    clause = (
        st.lists(st.sampled_from(literals), min_size=least, max_size=4) if count else st.just([])
    )
    return count, draw(st.lists(clause, max_size=12))


def dimacs(count, clauses):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {count} {len(clauses)}", *lines, ""])


def subsets(items):
    items = list(items)
    return [subset for size in range(len(items) + 1) for subset in combinations(items, size)]


def cliques(order, edges):
    joined = {frozenset(edge) for edge in edges}
    every = subsets(range(order))
    return [s for s in every if all(frozenset(pair) in joined for pair in combinations(s, 2))]


def matchings(edges):
    return [s for s in subsets(edges) if len({v for edge in s for v in edge}) == 2 * len(s)]


def line_graph(edges):
    pairs = combinations(range(len(edges)), 2)
    return len(edges), [(i, j) for i, j in pairs if set(edges[i]) & set(edges[j])]


def chromatic_number(order, edges):
    """By backtracking, with each new colour tried once."""
    earlier = [[min(edge) for edge in edges if max(edge) == v] for v in range(order)]

    def extends(colors, k):
        if len(colors) == order:
            return True
        taken = {colors[u] for u in earlier[len(colors)]}
        choices = range(min(k, max(colors, default=-1) + 2))
        return any(extends([*colors, c], k) for c in choices if c not in taken)

    return next(k for k in range(order + 1) if extends([], k))


@st.composite
def small_wcnfs(draw):
    """A number of variables, hard clauses, and (weight, clause) pairs."""
    count, clauses = draw(small_cnfs(5))
    weight = st.sampled_from([None, 0, 1, 1, 2, 3, 7, 1000, 3 * 10**9, 2**62])
    weighted = [(draw(weight), clause) for clause in clauses]
    hard = [clause for w, clause in weighted if w is None]
    return count, hard, [(w, clause) for w, clause in weighted if w is not None]


def costs(count, hard, soft):
    """The cost of each model of the hard clauses."""
    rows = models(hard, count)
    return {row: sum(w for w, clause in soft if not set(row) & set(clause)) for row in rows}


class Drat:
    """The definition of DRAT, in which derived unit clauses are never deleted."""

    def __init__(self, clauses):
        self.clauses, self.units, self.refuted = [], set(), False
        for clause in clauses:
            self.add(clause)

    def add(self, clause):
        self.clauses.append(frozenset(clause))
        if (units := self._propagated(self.units)) is None:
            self.refuted = True
        else:
            self.units = units

    def delete(self, clause):
        if frozenset(clause) in self.clauses:
            self.clauses.remove(frozenset(clause))

    def allows(self, clause):
        formula = [*self.clauses, *({unit} for unit in self.units)]
        return self._is_rup(clause) or any(
            all(self._is_rup({*clause, *other - {-pivot}}) for other in formula if -pivot in other)
            for pivot in clause
        )

    def _is_rup(self, clause):
        return self._propagated(self.units | {-literal for literal in clause}) is None

    def _propagated(self, true):
        true, size = set(true), None
        while size != len(true):
            size = len(true)
            for clause in self.clauses:
                free = [literal for literal in clause if -literal not in true]
                if not free:
                    return None
                if len(free) == 1:
                    true.update(free)
        return None if any(-literal in true for literal in true) else true


def drat_refutes(cnf, proof):
    """Whether the text of a proof refutes that of a DIMACS file."""
    rows = [line.split() for line in cnf.splitlines() if line[0] not in "cp"]
    state = Drat([int(word) for word in row[:-1]] for row in rows)
    for *words, _ in map(str.split, proof.splitlines()):
        clause = [int(word) for word in words if word != "d"]
        if state.refuted:
            break
        if "d" in words:
            state.delete(clause)
        elif state.allows(clause):
            state.add(clause)
        else:
            return False
    return state.refuted

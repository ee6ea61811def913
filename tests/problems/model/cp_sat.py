"""Reads models as the oracle's trees in JSON, and prints the least value of each by CP-SAT.

It runs in a process of its own, since OR-Tools and highspy cannot share one. The trees must be
defined everywhere, and only comparisons may stand within a formula.
"""

import json
import sys

from oracle import COMPARISONS
from ortools.sat.python import cp_model

WIDE = 10**8
OPPOSITES = {"<": ">=", "<=": ">", "==": "!=", "!=": "==", ">=": "<", ">": "<="}


def least(domains, rules, aim):
    m = cp_model.CpModel()
    named = {
        name: m.new_int_var_from_domain(cp_model.Domain.from_values(values), name)
        for name, values in domains.items()
    }

    def term(tree):
        if not isinstance(tree, list):
            return named[tree] if isinstance(tree, str) else m.new_constant(tree)
        name, x = tree[0], [*map(term, tree[1:])]
        if name in COMPARISONS:
            holds = m.new_bool_var("")
            m.add(COMPARISONS[name](*x)).only_enforce_if(holds)
            m.add(COMPARISONS[OPPOSITES[name]](*x)).only_enforce_if(~holds)
            return holds
        y = m.new_int_var(-WIDE, WIDE, "")
        {
            "+": lambda: m.add(y == sum(x)),
            "*": lambda: m.add_multiplication_equality(y, x),
            "//": lambda: m.add_division_equality(y, *x),
            "%": lambda: m.add_modulo_equality(y, *x),
            "abs": lambda: m.add_abs_equality(y, *x),
            "max": lambda: m.add_max_equality(y, x),
            "|": lambda: m.add_max_equality(y, x),
            "min": lambda: m.add_min_equality(y, x),
            "element": lambda: m.add_element(x[0], x[1:], y),
        }[name]()
        return y

    for rule in rules:
        if rule[0] == "all_different":
            m.add_all_different(map(term, rule[1:]))
        elif rule[0] == "cumulative":
            starts, lengths, needs = map(term, rule[2::3]), rule[3::3], rule[4::3]
            tasks = map(m.new_fixed_size_interval_var, starts, lengths, [""] * len(lengths))
            m.add_cumulative([*tasks], needs, rule[1])
        else:
            m.add(term(rule) == 1)
    m.minimize(term(aim))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(m)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), status
    return round(solver.objective_value) if status == cp_model.OPTIMAL else None


if __name__ == "__main__":
    print(json.dumps([least(*model) for model in json.load(sys.stdin)]))

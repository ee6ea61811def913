"""A sentence as CNF.

Variables: `variable[i]` is the sentence's name number i. For `--why`, the selector `line[j]`
switches constraint j on. The rest are auxiliary, and are existential and innermost in a prefix.

The sentence becomes a circuit (circuit.py), and these wires of it must be true:
- each assumption;
- each constraint, and the bound k on the objective; or, to refute, the negation of their "and".

The clauses that make a wire true come from Tseitin's translation or a variant of it (tseitin.py),
or from the distributive law (distribution.py).
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Solution, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.modelling.sentence import ObjectiveLine, Sentence
from cnfkit.problems.formula.circuit import Circuit, positive_terms
from cnfkit.problems.formula.distribution import distribute, distributed
from cnfkit.problems.formula.tseitin import GateEncoder


def encode(
    sentence: Sentence,
    cnf: Formula,
    constraints: Constraints,
    options: EncodeOptions,
    *,
    assume: Mapping[str, bool],
    refute: bool,
    k: int | None,
) -> Layout:
    named = cnf.declare("variable", len(sentence.names)).size
    lines = len(sentence.constraints) + (k is not None)
    selectors = cnf.variables("line", lines).tolist() if options.incremental else []

    circuit = Circuit(cnf.variable_count)
    wire_of = circuit.add(sentence)
    wires = _required(sentence, k, circuit, wire_of)
    if selectors:
        wires = [-circuit.all_of([on, -w]) for on, w in zip(selectors, wires, strict=True)]
    if refute:
        wires = [-circuit.all_of(wires)]
    wires = [*_assumed(sentence, assume), *dict.fromkeys(wires)]

    objective, wanted = None, []
    if sentence.objective and (options.weighted or options.incremental):
        objective = _objective_on_wires(sentence.objective, wire_of)
        wanted = (-objective.penalties).tolist()
    if options.encoding == "distribute":
        literals = distribute(cnf, circuit, wires, wanted)
    else:
        encoder = GateEncoder(cnf, constraints, circuit, str(options.encoding))
        literals = encoder.require(wires, wanted)
    if objective:
        objective = replace(objective, penalties=-np.array(literals, dtype=np.int32))

    if sentence.prefix:
        for universal, block in sentence.blocks():
            cnf.quantify(np.array(block, dtype=np.int32) + 1, universal=universal)
        cnf.quantify(np.arange(named, cnf.variable_count) + 1, universal=False)
    return Layout(countable=True, objective=objective, selectors=selectors)


def decode(sentence: Sentence, values: Values) -> Solution:
    """With quantifiers, only the variables before the first alternation have values."""
    row, blocks = values["variable"].tolist(), sentence.blocks()
    outermost = takewhile(lambda block: block[0] == blocks[0][0], blocks)
    return {"values": {sentence.names[v]: row[v] for _, block in outermost for v in block}}


def disjunctive_form(
    sentence: Sentence, assume: Mapping[str, bool], k: int | None, max_clauses: int
) -> list[dict[str, bool]]:
    """The terms are the clauses of the negation, negated."""
    circuit = Circuit(len(sentence.names))
    wires = _required(sentence, k, circuit, circuit.add(sentence))
    negation = -circuit.all_of([*wires, *_assumed(sentence, assume)])
    clauses = dict.fromkeys(map(tuple, distributed(circuit, negation, Formula(max_clauses))))
    return [{sentence.names[abs(x) - 1]: x < 0 for x in clause} for clause in clauses]


def _required(sentence: Sentence, k: int | None, circuit: Circuit, wire_of: list[int]) -> list[int]:
    """The wire of each constraint, and then that of any bound on the objective."""
    wires = [wire_of[constraint.node] for constraint in sentence.constraints]
    if k is not None and (line := sentence.objective):
        relation, terms = ">=" if line.maximise else "<=", [wire_of[n] for n in line.nodes]
        wires.append(circuit.compare(relation, k - line.constant, line.weights, terms))
    return wires


def _assumed(sentence: Sentence, assume: Mapping[str, bool]) -> list[int]:
    return [(sentence.names.index(n) + 1) * (1 if value else -1) for n, value in assume.items()]


def _objective_on_wires(line: ObjectiveLine, wire_of: list[int]) -> Objective:
    terms, constant = positive_terms(line.weights, [wire_of[node] for node in line.nodes])
    return Objective.sum_of(
        [*terms], [*terms.values()], maximise=line.maximise, constant=line.constant + constant
    )

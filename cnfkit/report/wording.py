"""The sentences that plain text and the terminal share."""

from collections.abc import Iterator, Mapping
from typing import Any

from cnfkit.core.optimisation import SOLVER, TRIVIAL
from cnfkit.search.result import CNF, LIMIT, TIMEOUT, WCNF, Result, Status
from cnfkit.support.wording import counted, printable

# Other reasons read well as they are.
_STOPPED = {TIMEOUT: "the time ran out", LIMIT: "the limit was reached"}
_SINGULAR = {"vertices": "vertex"}
_SAMPLERS = {"list": "from a list of all", "unigen": "by UniGen", "cmsgen": "by CMSGen"}
# The words after "proved optimal by", where they differ from `proved_by`.
_PROOFS = {
    SOLVER: "the solver",
    "clique": "a clique",
    "mycielski": "a Mycielski subgraph",
    "coloring": "a colouring",
    "degree": "the highest degree",
    "overfull": "an overfull subgraph",
    "reduction": "counting neighbours and triangles",
    "branch-and-bound": "branch and bound",
    "matching": "the largest matching, stable or not",
    "flow": "a flow of least cost",
    "sweep": "a sweep through all states of the machine",
    "relaxation": "the linear relaxation",
    "clique-cover": "a cover by cliques",
    "kernel": "reduction rules",
    "class-size": "the size of a class",
    "lists": "the allowed colours",
    "fractional": "a fractional colouring",
    "linear-programming": "branch and bound on its linear relaxation",
    "cuts": "counting the values that must be live at once",
    "blossom": "the blossom algorithm",
}


def headline(result: Result) -> str:
    """What follows the status word."""
    stopped = _STOPPED.get(result.reason or "", result.reason)
    if result.status is Status.UNKNOWN:
        return str(stopped)
    if result.quantified:
        verdict = "it is true" if result.status is Status.SAT else "it is false"
        values = "" if result.solution is None else ", as these outermost values show"
        return verdict + values + (", checked" if result.checked else "")
    if result.status is Status.UNSAT:
        why = f": {printable(result.reason)}" if result.reason else ""
        why += _given(result)
        why += "" if result.solver else " (unchecked: that is the solver's word)"
        return f"there is no {result.instance.goal() if result.instance else 'model'}{why}"
    if result.solution is None and result.objective is not None:
        return f"the optimum is {interval(result.lower_bound, result.upper_bound)}; {stopped}"
    if result.solution is None:
        solutions = counted(result.found or 0, "solution")
        how = ", each checked" if result.checked else ", counted without listing and not checked"
        if sampler := result.facts.get("sampler"):
            drawn = f"{solutions} drawn {_SAMPLERS[sampler]}{how}"
            return drawn if result.reason == LIMIT else f"{drawn}; {stopped}"
        return f"at least {solutions}; {stopped}" if stopped else solutions + how
    if result.instance:
        found = result.instance.listing(result.solution).headline
    else:
        found = "a model" if result.objective is None else f"cost {result.objective:,}"
    if result.status is Status.OPTIMAL:
        return f"{found}, checked; {_proof(result)}"
    if result.status is Status.FEASIBLE:
        bounds = interval(result.lower_bound, result.upper_bound)
        return f"{found}, checked; the optimum is {bounds}; {stopped}"
    return f"{found}, checked"


def input_line(read: Mapping[str, Any]) -> str | None:
    """Such as `Read as metis: 5 vertices, 7 edges`, and a line for each table's columns."""
    sizes = [
        counted(size, _SINGULAR.get(name, name.removesuffix("s")), name)
        for name, size in read.items()
        if isinstance(size, int)
    ]
    verb = "Generated" if read["format"] == "family" else f"Read as {read['format']}"
    lines = [f"{verb}: {', '.join(sizes)}", *[f"  {read.get('reading')}"] * ("reading" in read)]
    lines += [f"  {table['file']}: {table['reading']}" for table in read.get("other_tables", ())]
    return "\n".join(map(printable, lines)) if read["format"] else None


def fact_lines(result: Result) -> Iterator[str]:
    facts = result.facts
    if "backbone" in facts:
        negation = "-" if "model" in (result.solution or {}) else "~"
        literals = [
            negation * (not value) + name if isinstance(value, bool) else f"{name}={value}"
            for name, value in facts["backbone"].items()
        ]
        yield printable(f"In every solution: {', '.join(literals) or 'nothing is fixed'}")
    if "why" in facts:
        yield from _conflict_lines(result, facts["why"], "and no fewer of them do")
    if "conflict" in facts:
        yield from _conflict_lines(result, facts["conflict"], "though fewer of them may")
    if facts.get("certified_against") == "problem":
        what = "both bounds" if result.status is Status.FEASIBLE else "the answer"
        yield f"Certified: the verifier confirms {what} against the problem itself."
    elif "checker" in facts:
        trust = "; the encoder is taken on trust" if result.problem not in (CNF, WCNF) else ""
        trust += f"; {facts['trusts']} are not checked" if "trusts" in facts else ""
        yield f"Certified: {facts['checker']} confirms the proof against the formula{trust}."
    if "cubes" in facts and result.status is Status.UNKNOWN:
        finished, total = facts["cubes"]["finished"], facts["cubes"]["total"]
        yield f"Cubes finished: {finished:,} of {total:,}. A run with --checkpoint can be resumed."
    if "peak_nodes" in facts:
        yield f"The diagrams had {counted(facts['peak_nodes'], 'node')} at their peak."


def _conflict_lines(result: Result, conflict: Any, minimal: str) -> Iterator[str]:
    if isinstance(conflict, dict):
        ((things, names),) = conflict.items()
        verb = "rule out a better value" if result.status is Status.OPTIMAL else "conflict"
        yield f"These {things} {verb}, {minimal}:"
        yield printable(f"  {', '.join(names) or 'none is needed'}")
    elif conflict and "clause" in conflict[0]:
        yield f"These clauses conflict{_given(result)}, {minimal}:"
        for entry in conflict:
            yield f"  clause {entry['clause']}: {' '.join(map(str, [*entry['literals'], 0]))}"
    else:
        yield f"These lines conflict, {minimal}:"
        yield from (printable(f"  line {line['line']}: {line['text']}") for line in conflict)


def _given(result: Result) -> str:
    return " under the assumptions" if "assumptions" in result.facts else ""


def interval(lower: float | None, upper: float | None) -> str:
    if lower is None:
        return f"at most {upper:,}"
    return f"at least {lower:,}" if upper is None else f"from {lower:,} to {upper:,}"


def _proof(result: Result) -> str:
    if result.proved_by == TRIVIAL:
        return "nothing could be better"
    return f"proved optimal by {_PROOFS.get(str(result.proved_by), result.proved_by)}"

"""Match residents to hospitals so that there is no blocking pair."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Annotated, Any

from cnfkit.cnf.formula import Formula
from cnfkit.core.figures import Network
from cnfkit.core.names import indexed
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Report, Solution, Values, action, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.stable_matching import objectives, stability
from cnfkit.problems.stable_matching.encode import decode, encode
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market, placed
from cnfkit.problems.stable_matching.objectives import OBJECTIVES, REGRET, SIZE, Goal, pair_ranks
from cnfkit.problems.stable_matching.outcome import Outcome
from cnfkit.problems.stable_matching.read.matchings import read_matching
from cnfkit.problems.stable_matching.read.reading import WORKBOOK, read_market
from cnfkit.problems.stable_matching.search import flows, portfolio
from cnfkit.problems.stable_matching.search.pruning import pruned
from cnfkit.problems.stable_matching.stability import COUPLES_RULES, BlockingPair, assignment_of
from cnfkit.support.errors import CheckError, InputError, warn
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.registry import unknown_name
from cnfkit.support.wording import counted, printable
from cnfkit.tables.reading import as_input
from cnfkit.text.source import PathName, Sheet, TextEncoding

_FEW_RESIDENTS = 50
# The steps of a heuristic that looks for a larger matching than the answer.
_STEPS_FOR_A_LARGER = 30


@dataclass(frozen=True)
class StableMatching(Optimisation):
    """Match two sides so that no pair would rather defect."""

    market: Annotated[
        Market,
        Argument(
            "is a table or a workbook, with a column for each rank or each post. Or it has "
            "lines: 'Ann: A > B = C', 'A (2): Ann > Bo', 'Bo + Cy: A + B'.",
            metavar="PREFS",
            read=read_market,
        ),
    ]
    k: Annotated[
        int | None, Option("At least K residents are matched.", flags="-k", metavar="K")
    ] = None
    prefer: Annotated[
        str, Option("Which to choose:", flags="--objective", choices=OBJECTIVES, for_optimum=True)
    ] = SIZE
    couples_rule: Annotated[
        str, Option("When a couple blocks at one hospital:", choices=COUPLES_RULES, brief=False)
    ] = COUPLES_RULES[0]
    max_blocking: Annotated[int, Option("Allow N blocking pairs.", brief=False)] = 0
    # The search sets this: the value of `prefer` that a solution must reach, unless that is size.
    bound: int | None = field(default=None, kw_only=True)
    # And this, to have the `cutoff` model whatever the options say.
    with_cutoffs: bool = field(default=False, kw_only=True, repr=False)

    name = "stable-matching"
    examples = (
        "instances/residents.prefs --solve",
        "instances/choices.csv --capacities instances/projects.csv --csv",
        "instances/dance.prefs --objective egalitarian --solve",
        "instances/dance.prefs --verify instances/dance.pairs",
    )
    encodings = ("order", "direct", "cutoff")
    symmetry_help = "In a search, leave out pairs that cannot be stable (default)."
    needs_k = False

    def __post_init__(self) -> None:
        if self.prefer not in OBJECTIVES:
            raise InputError(unknown_name("objective", self.prefer, list(OBJECTIVES)))
        if self.couples_rule not in COUPLES_RULES:
            raise InputError(unknown_name("couples rule", self.couples_rule, list(COUPLES_RULES)))
        if min(self.k or 0, self.max_blocking) < 0:
            raise InputError("k and the number of blocking pairs cannot be negative")

    @property
    def maximise(self) -> bool:
        return self.prefer == SIZE

    @property
    def seeks_optimum(self) -> bool:
        return (self.k if self.prefer == SIZE else self.bound) is None

    @property
    def counts_optima(self) -> bool:
        return self.prefer != SIZE

    def for_any_solution(self) -> "StableMatching | None":
        """A solver alone is slow to count places, or to place couples, unless they are few."""
        market = self.market
        is_large = market.is_allocation and len(market.residents) > _FEW_RESIDENTS
        is_slow = self.prefer == SIZE and (is_large or market.couples > portfolio.FEW_COUPLES)
        return self if is_slow or self._then_by_rank else None

    @property
    def _then_by_rank(self) -> bool:
        """Whether the answer is the one with the least sum of ranks among the largest."""
        market = self.market
        by_flows = market.is_allocation and market.is_one_sided and not market.couples
        return self.prefer == SIZE and by_flows

    @property
    def _goal(self) -> Goal:
        return Goal(self.k, self.prefer, self.couples_rule, self.max_blocking, self.bound)

    def warn_of_no_tie_break(self) -> None:
        if self._then_by_rank:
            warn(
                "this places the most, but ignores the sum of their ranks; leave out --wcnf and "
                "--strategy to get both, or use --objective residents with -k"
            )

    def at(self, k: int) -> "StableMatching":
        return replace(self, k=k) if self.prefer == SIZE else replace(self, bound=k)

    def goal(self) -> str:
        kind = "stable matching"
        if self.max_blocking:
            kind = f"matching with at most {counted(self.max_blocking, 'blocking pair')}"
        size = f" that places at least {self.k:,}" if self.k else ""
        return f"{kind} of {self.market.describe()}{size}"

    def input(self) -> dict[str, Any]:
        market = self.market
        sizes = {"residents": len(market.residents), "hospitals": len(market.hospitals)}
        optional = {"couples": market.couples, "supervisors": len(market.supervisors)}
        sizes |= {name: n for name, n in optional.items() if n}
        return {"format": market.format, **sizes, **as_input(market.reading, market.other_tables)}

    @action(Option("List the blocking pairs of this matching.", reads=True))
    def verify(
        self,
        path: PathName,
        *,
        sheet: Sheet = None,
        verify_sheet: Annotated[
            str | None, Option("The matching's sheet, if PREFS is a workbook too.", brief=False)
        ] = None,
        text_encoding: TextEncoding = None,
    ) -> Report:
        """Whether the matching in a file is stable, and if not, which pairs block it."""
        sheet = verify_sheet or (None if self.market.format == WORKBOOK else sheet)
        given = read_matching(path, self.market, text_encoding=text_encoding, sheet=sheet)
        solution = self.solution_of(given, with_blocking=True)
        blocking = solution.pop("blocking")
        status = "UNSTABLE" if blocking else "STABLE"
        lines = [f"{status}: {counted(len(blocking), 'blocking pair')}"]
        record = {"problem": self.name, "status": status, "stable": not blocking}
        record |= {"blocking": blocking, "solution": solution, "checked": True}
        record |= {"input": self.input(), "summary": self._outcome(solution).record()}
        return Report(lines + [printable(pair["why"]) for pair in blocking], record)

    def trivial(self) -> tuple[int, None]:
        return len(self.market.residents) if self.maximise else 0, None

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        def offer(assignment: Assignment) -> bool:
            if fits := self.admits(assignment):
                bounds.offer(self.solution_of(assignment))
            return fits

        def reduced(market: Market, with_cutoffs: bool) -> "StableMatching":
            return replace(self, market=market, with_cutoffs=with_cutoffs)

        return portfolio.workers(self.market, self._goal, bounds, options, offer, reduced)

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        options = replace(options, encoding="cutoff") if self.with_cutoffs else options
        return encode(cnf, constraints, options, self.market, self._goal)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(decode(self.market, values))

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        market = self.market
        for applicant in market.applicants:
            who = [market.residents[r] for r in applicant.members]
            for posts in applicant.ranks:
                where = ["-" if h == NO_POST else market.hospitals[h].name for h in posts]
                yield from indexed(name, [who + where])
            if name == "or_later":
                yield from indexed("unmatched", [who])

    def check(self, solution: Solution) -> None:
        assignment = assignment_of(self.market, solution["pairs"])
        require(len(solution["pairs"]) >= (self.k or 0), f"fewer than {self.k} have a post")
        blocking = self.blocking(assignment)
        if len(blocking) > self.max_blocking:
            why = next(stability.explanations(self.market, assignment, blocking))
            raise CheckError(f"it is unstable: {why}")
        require(self.bound is None or self.objective(solution) <= self.bound, "it misses the bound")

    def objective(self, solution: Solution) -> int:
        if self.prefer == SIZE:
            return len(solution["pairs"])
        assignment = assignment_of(self.market, solution["pairs"])
        return objectives.value(self.market, assignment, self.prefer)

    def summary(self, solution: Solution) -> Record:
        summary = self._outcome(solution).record()
        if self.prefer != SIZE and solution["unmatched"]:
            self._warn_if_more_fit(len(solution["pairs"]))
        return {"summary": summary}

    def listing(self, solution: Solution) -> Listing:
        everyone = counted(len(self.market.residents), "resident")
        headline = f"{len(solution['pairs']):,} of {everyone} matched"
        if self.prefer != SIZE:
            measure = "worst choice" if self.prefer == REGRET else f"{self.prefer} cost"
            headline += f", {measure} {self.objective(solution):,}"
        if self.max_blocking:
            headline += f", {counted(len(solution['blocking']), 'blocking pair')}"
        return self._outcome(solution).listing(headline)

    def figure(self, solution: Solution) -> Network:
        market, assignment = self.market, assignment_of(self.market, solution["pairs"])
        count, filled = len(market.residents), set(assignment)
        pairs = [(r, h) for h, hospital in enumerate(market.hospitals) for r in hospital.ranks]
        return Network(
            [*market.residents, *(hospital.name for hospital in market.hospitals)],
            [(r, count + h) for r, h in pairs],
            [int(h != NO_POST) for h in assignment]
            + [2 * (h in filled) for h in range(len(market.hospitals))],
            [int(assignment[r] == h) for r, h in pairs],
            [0] * count + [1] * len(market.hospitals),
        )

    def record(self) -> Record:
        record = super().record() | {"market": self.market.record()}
        del record["with_cutoffs"]
        return record

    @classmethod
    def from_record(cls, record: Record) -> "StableMatching":
        settings: Record = record | {"market": Market.from_record(record["market"])}
        return cls(**settings)

    def blocking(self, assignment: Assignment) -> list[BlockingPair]:
        return list(stability.blocking_pairs(self.market, assignment, self.couples_rule))

    def admits(self, assignment: Assignment) -> bool:
        """Whether a matching is large enough and stable enough."""
        pairs = stability.blocking_pairs(self.market, assignment, self.couples_rule)
        too_many = islice(pairs, self.max_blocking, None)
        return placed(assignment) >= (self.k or 0) and not any(too_many)

    def solution_of(self, assignment: Assignment, *, with_blocking: bool = False) -> Solution:
        names, hospitals = self.market.residents, self.market.hospitals
        ranks = pair_ranks(self.market, assignment)
        solution: Solution = {
            "pairs": [[names[r], hospitals[assignment[r]].name] for r in ranks],
            "choices": [list(pair) for pair in ranks.values()],
            "unmatched": [name for r, name in enumerate(names) if r not in ranks],
        }
        if self.max_blocking or with_blocking:
            pairs = self.blocking(assignment)
            reasons = stability.explanations(self.market, assignment, pairs)
            solution["blocking"] = [
                {
                    "residents": [names[r] for r in applicant.members],
                    "hospitals": [None if h == NO_POST else hospitals[h].name for h in posts],
                    "why": words,
                }
                for (applicant, posts), words in zip(pairs, reasons, strict=True)
            ]
        return solution

    def _outcome(self, solution: Solution) -> Outcome:
        assignment = assignment_of(self.market, solution["pairs"])
        return Outcome(self.market, assignment, self.blocking(assignment))

    def _warn_if_more_fit(self, size: int) -> None:
        """An objective of ranks can gain by leaving someone out, and regret often does."""
        market = self.market if self.max_blocking else pruned(self.market)
        if (most := flows.most_placeable(market)) == size:
            return
        found: list[Assignment] = []
        list(islice(portfolio.candidates(market, self._goal, 0, found.append), _STEPS_FOR_A_LARGER))
        fact = f"--objective {self.prefer} places {size:,}"
        if (larger := max(map(placed, filter(self.admits, found)), default=0)) > size:
            warn(f"{fact}, but {larger:,} can be placed; add -k {larger} to insist on that")
        elif self.prefer == REGRET:
            remedy = "--objective size finds how many, and -k then insists on that number"
            warn(f"{fact}, and perhaps up to {most:,} can be placed; {remedy}")

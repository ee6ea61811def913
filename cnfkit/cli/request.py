"""`Request`: the shared options of one command, as given."""

import os
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import click

from cnfkit.cnf.formula import MAX_CLAUSES
from cnfkit.problems.base import Options


@dataclass(frozen=True)
class Request:
    amo: str | None = None
    card: str | None = None
    encoding: str | None = None
    symmetry: bool | None = None
    seed: int = 0
    max_clauses: int = MAX_CLAUSES
    wcnf: bool = False
    wcnf_legacy: bool = False
    relaxed: bool = False
    format: str | None = None
    text_encoding: str | None = None
    each: bool = False

    solve: bool = False
    solver: str | None = None
    solver_cmd: str | None = None
    timeout: float | None = None
    strategy: str | None = None
    jobs: int | None = None
    bdd_order: str | None = None
    bdd_reorder: bool = False
    proof: str | None = None
    proof_formula: str | None = None
    certify: bool = False
    draw: str | None = None
    all: bool = False
    count: bool = False
    limit: int | None = None
    json: bool = False
    sat_exit_codes: bool = False

    output: str = "-"
    plain: bool = False

    def __post_init__(self) -> None:
        if self.solver is not None and self.solver_cmd is not None:
            raise click.UsageError("Give --solver or --solver-cmd, not both.")
        if self.enumerating and (self.proving or self.draw):
            raise click.UsageError(
                "A proof or a picture is of one answer, and not of a list or a count."
            )
        if self.each and (self.listing or self.draw or self.proof or self.proof_formula):
            raise click.UsageError("--each prints one line a graph, and no list, proof or picture.")
        if self.each and self.sat_exit_codes:
            raise click.UsageError("--each has many results, and so no exit code for one.")
        written = [os.path.realpath(path) for path in self._outputs]
        if len(set(written)) < len(written):
            raise click.UsageError("Two outputs cannot go to one file.")
        if self.wcnf and self.wcnf_legacy:
            raise click.UsageError("Give --wcnf or --wcnf-legacy, not both.")

    @property
    def weighted(self) -> bool:
        return self.wcnf or self.wcnf_legacy

    @property
    def _outputs(self) -> list[str]:
        return [path for path in (self.output, self.proof, self.proof_formula, self.draw) if path]

    @property
    def proving(self) -> bool:
        return bool(self.proof or self.proof_formula or self.certify)

    @property
    def tunes_bdd(self) -> bool:
        return self.bdd_order is not None or self.bdd_reorder

    @property
    def listing(self) -> bool:
        return self.all or (self.limit is not None and not self.count)

    @property
    def enumerating(self) -> bool:
        return self.listing or self.count

    @property
    def solving(self) -> bool:
        values = self.solver, self.solver_cmd, self.timeout, self.strategy, self.jobs
        flags = (
            self.solve,
            self.each,
            self.enumerating,
            self.json,
            self.sat_exit_codes,
            self.tunes_bdd,
            self.proving,
            self.draw,
        )
        return any(flags) or any(value is not None for value in values)

    @property
    def options(self) -> Options:
        return Options(
            self.amo,
            self.card,
            self.encoding,
            self.symmetry,
            self.seed,
            self.max_clauses,
            counting=self.enumerating,
            weighted=self.weighted,
        )

    def require_bound(self, k: int | None) -> None:
        if k is None and not (self.weighted or self.solving):
            raise click.UsageError(
                "Give -k K for a CNF, --wcnf for MaxSAT, or --solve for the optimum."
            )

    def protect(self, *inputs: str) -> None:
        """Refuse to write over a file that the command reads."""
        for path, output in product(inputs, self._outputs):
            with suppress(OSError):
                if path != "-" and os.path.isfile(path) and os.path.samefile(path, output):
                    raise click.UsageError(f"An output would overwrite the input {path!r}.")

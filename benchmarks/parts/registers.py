"""The loads and stores of numerical kernels, when their operations may be put in any order."""

from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.process import Run, search
from scripts.kernels import KERNELS

# The kernel, its size, and the registers.
SIZES = ("fft", 8, 8), ("fft", 64, 16), ("matmul", 6, 16), ("stencil", 14, 16)
CASES = {
    f"{kernel} {n}, {registers} registers": (kernel, n, registers) for kernel, n, registers in SIZES
}


def bounds(done: Run) -> str:
    lower, upper = done.facts.get("lower_bound"), done.facts.get("upper_bound")
    if upper is None:
        return "-"
    return str(upper) if lower == upper else f"{lower}..{upper}"


def measure(bench: Bench) -> None:
    def job(case: str, name: str, folder: Path) -> Run:
        kernel, size, registers = CASES[case]
        program = folder / "program.tac"
        program.write_text(KERNELS[kernel](size))
        command = bench.command(name, f"regalloc -r {registers}")
        return search(*command, program, seconds=bench.seconds)

    runs = bench.run(f"registers in {bench.seconds:g} s", job, CASES, bench.entrants())
    rows = {
        case: {name: bounds(done) for name, done in row.items()}
        for case, row in bench.require(runs).items()
    }
    bench.compare("Kernel", rows)

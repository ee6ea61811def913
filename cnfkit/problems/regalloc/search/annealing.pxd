from cnfkit.problems.regalloc.search.simulator cimport STRIDE, Simulator
from cnfkit.support.native cimport *

from cnfkit.support.native cimport *
from cnfkit.graphs.algorithms.tree_search cimport TreeSearch

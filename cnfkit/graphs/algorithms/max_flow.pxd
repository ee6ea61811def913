from cnfkit.support.native cimport *

"""SAT, MaxSAT and QBF solvers behind one interface. Each runs in a child process."""

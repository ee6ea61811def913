"""Each part has a function `measure(bench)`, which runs its jobs and prints its tables."""

"""Give nurses shifts: 0 is a day off, 1 early, 2 late and 3 night. The nights are shared fairly."""

from cnfkit import at_least_of, integers, minimize


def model(nurses=5, days=7, needed=1):
    shift = integers("shift", 0, 3, shape=(nurses, days))
    yield [(shift == kind).sum(axis=0) == needed for kind in (1, 2, 3)]
    yield (shift[:, :-1] == 3) >> (shift[:, 1:] == 0)
    yield (shift[:, :-1] == 2) >> (shift[:, 1:] != 1)
    yield [at_least_of(2, row[day : day + 7] == 0) for row in shift for day in range(days - 6)]
    yield minimize((shift == 3).sum(axis=1).max())

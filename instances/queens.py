"""Place n queens so that none attacks another. queen[i] is the column of the queen in row i."""

from cnfkit import all_different, integers


def model(n=8):
    queen = integers("queen", 1, n, shape=n)
    return [all_different(line) for line in (queen, queen + range(n), queen - range(n))]

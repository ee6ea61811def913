"""The parameters of each model, the same in every run.

CPMpy does not optimise through python-sat, so a fixed bound stands in for each objective.
"""

import math
from random import Random


def sudoku(k: int, share: float) -> dict[str, object]:
    """A share of the cells of a shuffled full grid are given."""
    random, n = Random(1), k * k
    rows, columns = (
        [k * band + i for band in random.sample(range(k), k) for i in random.sample(range(k), k)]
        for _ in range(2)
    )
    digits = random.sample(range(1, n + 1), n)
    full = [[digits[(k * r + r // k + c) % n] for c in columns] for r in rows]
    return {"k": k, "puzzle": [[x * (random.random() < share) for x in row] for row in full]}


def job_shop(n: int, end: int) -> dict[str, object]:
    random = Random(1)
    machines = [random.sample(range(n), n) for _ in range(n)]
    durations = [[random.randint(1, 99) for _ in range(n)] for _ in range(n)]
    return {"machines": machines, "durations": durations, "end": end}


def tour(n: int, length: int) -> dict[str, object]:
    random = Random(1)
    towns = [(random.randrange(100), random.randrange(100)) for _ in range(n)]
    return {"km": [[round(math.dist(a, b)) for b in towns] for a in towns], "length": length}


def roster(nurses: int, days: int) -> dict[str, object]:
    random = Random(1)
    leave = [random.sample(range(days), 3) for _ in range(nurses)]
    return {"leave": leave, "days": days, "needed": nurses // 5, "nights": days // 5 + 1}


# By label: the model's function, and its parameters. Each size is one that takes CPMpy seconds.
INSTANCES = {
    "Sudoku, 25 by 25": ("sudoku", sudoku(5, 0.5)),
    "100 queens": ("queens", {"n": 100}),
    "Golomb ruler, 6 marks within 17": ("golomb", {"n": 6, "length": 17}),
    "job shop, 5 by 5 within 550": ("job_shop", job_shop(5, 550)),
    "tour, 8 towns within 330": ("tour", tour(8, 330)),
    "roster, 20 nurses for 14 days": ("roster", roster(20, 14)),
    "magic square, 5 by 5": ("magic", {"n": 5}),
    "factoring 35": ("factor", {"n": 35}),
}

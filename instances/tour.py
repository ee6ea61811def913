"""The shortest round trip. after[i] is the town that follows town i."""

from cnfkit import array, circuit, integers, minimize

KM = [
    [0, 12, 29, 22, 13],
    [12, 0, 19, 3, 25],
    [29, 19, 0, 21, 23],
    [22, 3, 21, 0, 4],
    [13, 25, 23, 4, 0],
]


def model(km=KM):
    after = integers("after", 0, len(km) - 1, shape=len(km))
    return [circuit(after), minimize(sum(array(km)[i, to] for i, to in enumerate(after)))]

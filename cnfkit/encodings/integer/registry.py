"""The representations that `--int` can name."""

from cnfkit.encodings.integer import direct, log, order
from cnfkit.encodings.integer.base import Representation
from cnfkit.support.registry import Registry

INT = Registry(
    "representation of integers",
    "cnfkit.int",
    [
        Representation("auto", "Chosen for each variable, by its domain and constraints", None),
        direct.REPRESENTATION,
        order.REPRESENTATION,
        log.REPRESENTATION,
    ],
)

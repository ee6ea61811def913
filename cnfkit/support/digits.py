"""Numbers with more digits than a float holds, or than Python will print."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

# Distinct decimals are at least two floats apart, if their digits make a number below this.
MAX_SCALED = 2**51


def as_float(value: Any) -> float:
    """`float(value)`, except that a long decimal never passes for a short one.

    1.00000000000000001 becomes the float next to 1, so it can be seen later that digits were lost.
    From 2^52 on, every float is whole, so such a decimal becomes 2^53, which no caller trusts.
    """
    number = float(value)
    if isinstance(value, float | int) or not math.isfinite(number):
        return number
    if isinstance(value, str | bytes):
        if number and len(value) <= 15:
            return number
        text = value if isinstance(value, str) else value.decode()
        value = Decimal(text if number else text.lower().partition("e")[0])
    elif not isinstance(value, Decimal | Fraction):  # A scalar of NumPy.
        return as_float(str(value)) if getattr(value, "itemsize", 0) > 8 else number
    short = Decimal(repr(number))
    digits = int(repr(abs(number)).partition("e")[0].replace(".", ""))
    if short == value or not (number.is_integer() or digits < MAX_SCALED):
        return number
    if 2**52 <= abs(number) < 2**53:
        return math.copysign(2**53, number)
    return math.nextafter(number, math.inf if short >= Decimal.from_float(number) else -math.inf)


class LongDecimal(float):
    """It prints all its `digits`, and is a float in arithmetic."""

    digits: Decimal

    def __format__(self, spec: str) -> str:
        return format(self.digits, spec + "f") if spec in ("", ",") else format(float(self), spec)

    def __repr__(self) -> str:
        return format(self)


def with_point(units: int, places: int, *, up: bool = False) -> float:
    """units / 10^places. As a plain float it prints as no more, or with `up` as no less."""
    exact = Decimal(f"{units}e-{places}")
    number = float(exact)
    if (short := Decimal(repr(number))) == exact:
        return number
    if (short < exact) == up:
        number = math.nextafter(number, math.inf if up else -math.inf)
    long = LongDecimal(number)
    long.digits = exact
    return long


class LongInteger(int):
    """It prints however long it is. Python refuses a plain int of over 4,300 digits."""

    def __format__(self, spec: str) -> str:
        return format(Decimal(self) if spec in ("", ",") else int(self), spec)

    def __repr__(self) -> str:
        return format(self)

"""Turning the text of a flag into its value, or saying what was expected."""

import argparse
import math
import re
from collections.abc import Callable

from stabenc.base.states import SPELLINGS, is_state


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        digits = text.replace("_", "")
        if not re.fullmatch("[0-9]{1,18}", digits) or int(digits) < least:
            raise argparse.ArgumentTypeError(f"expected a whole number from {least}, not {text!r}")
        return int(digits)

    return parse


def numbers(text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers such as 0.01,0.02, not {text!r}") from None


def seconds(text: str) -> float:
    values = numbers(text)
    if len(values) != 1 or not 0 < values[0] < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not {text!r}")
    return values[0]


def ratio(text: str) -> float:
    values = numbers(text)
    if len(values) != 1 or not 0 <= values[0] < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number from 0, such as 0.1, not {text!r}")
    return values[0]


def work(text: str) -> float:
    values = numbers(text)
    if len(values) != 1 or not values[0] >= 1:
        raise argparse.ArgumentTypeError(f"expected a number of steps such as 1e11, not {text!r}")
    return values[0]


def state(text: str) -> str:
    if not is_state(text.strip()):
        raise argparse.ArgumentTypeError(f"expected {SPELLINGS}, not {text!r}")
    return text.strip()

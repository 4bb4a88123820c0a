import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from stabenc import Limits, StabencError
from stabenc.base.arguments import as_number, as_path, as_seconds, as_whole_number, check_iterable, check_switches
from stabenc.base.errors import check_choice, check_idle, check_work, shorten
from stabenc.base.states import check_state


@pytest.mark.parametrize("value", [True, False, None, 0, 1, 1.0, np.True_, np.int8(0), np.array(True)])
def test_a_switch_is_anything_that_is_plainly_on_or_off(value):
    check_switches(frame=value)


@pytest.mark.parametrize("value", ["no", "", 2, -1, 0.5, math.nan, [], [False], np.array([True]), b"", object()])
def test_nothing_else_is_a_switch(value):
    with pytest.raises(StabencError, match="^frame must be True or False, not "):
        check_switches(local=True, frame=value)


def test_numbers_come_back_as_pythons_own():
    found = [as_whole_number("seed", np.uint8(3)), as_number("p", Fraction(1, 4), ""), as_seconds("t", np.float32(2))]
    assert [(each, type(each)) for each in found] == [(3, int), (0.25, float), (2.0, float)]
    assert as_seconds("t", None) is None and as_seconds("t", 10**400) == math.inf


@pytest.mark.parametrize("value", [0, 10, True, np.True_, 2.0, "2", None, math.nan, np.array([2])])
def test_a_whole_number_is_an_integer_in_its_range(value):
    with pytest.raises(StabencError, match="^blocks must be a whole number from 1 to 9, not "):
        as_whole_number("blocks", value, 1, 9)


def test_paths_and_lists():
    assert (as_path("path", Path("a")), as_path("path", b"a")) == (Path("a"), "a")
    check_iterable("qubits", range(3), "a list")
    for value in (0, None, "a\0"):
        with pytest.raises(StabencError, match="path must be a path"):
            as_path("path", value)
    for value in (3, "012", b"012", np.array(3)):
        with pytest.raises(StabencError, match="qubits must be a list"):
            check_iterable("qubits", value, "a list")


def test_limits_may_be_any_kind_of_number():
    limits = Limits(np.int64(7), math.inf, 1e6)
    assert repr(limits) == repr(Limits(7, 2**62, 10**6))


@pytest.mark.parametrize(
    "check",
    [
        lambda huge: as_whole_number("seed", -huge),
        lambda huge: check_choice("effort", huge, ["quick"]),
        lambda huge: Limits().check_rows(huge, 1),
        Limits().check_qubits,
        check_idle,
        check_state,
        check_work,
    ],
)
def test_a_huge_number_is_refused_by_its_size(check):
    with pytest.raises(StabencError, match=r"about -?10\*\*5000"):
        check(10**5000)


def test_what_holds_a_huge_number_is_shown_by_its_type():
    assert shorten([10**5000]) == "a list that cannot be shown"

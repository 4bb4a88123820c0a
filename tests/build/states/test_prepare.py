import json
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabencWarning, named_code, prepare
from tests.build.states.tolerance import assert_tolerant
from tests.oracles import codes


@pytest.mark.slow
@given(codes(sizes=st.integers(1, 7), pinned=None), st.sampled_from(["zero", "plus"]), st.integers(0, 2))
def test_any_signed_code(code, state, faults):
    prepared = prepare(code, state, faults, "quick")
    assert_tolerant(code, prepared)
    if code.logical_x is not None:
        assert (prepared.logical_x, prepared.logical_z) == (code.logical_x, code.logical_z)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["steane", "shor", "surface:3"])
def test_distance_three_codes_tie_the_record(name):
    prepared = prepare(named_code(name))
    assert (prepared.faults, prepared.counts.two_qubit, prepared.counts.measurements) == (1, 11, 1)
    assert_tolerant(prepared.code, prepared)


@pytest.mark.slow
@pytest.mark.parametrize("faults", [3, 4, 5])
def test_many_faults(faults):
    code = named_code("repetition:10")
    prepared = prepare(code, "plus", faults, "quick")
    assert prepared.faults == faults and not stabenc.check_faults(code, stabenc.encode(code, state="plus"), faults)
    if faults < 5:  # Beyond that, the oracle's sums are too many.
        assert_tolerant(code, prepared)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the search was stopped")
@settings(max_examples=10)
@given(codes(sizes=st.integers(4, 6)))
def test_a_search_that_is_stopped_at_once_still_gives_a_circuit(code):
    stop = threading.Event()
    stop.set()
    assert_tolerant(code, prepare(code, faults=1, stop=stop))


@pytest.mark.slow
def test_a_seed_fixes_the_circuit_whatever_the_cores():
    one, two = (prepare(named_code("eight"), faults=1, effort="quick", seed=3, workers=count) for count in (1, 2))
    assert one.circuit == two.circuit


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".stim", ".json", ".qasm", ".qasm3"])
def test_every_export_is_fault_tolerant(cli, suffix):
    assert cli("encode", "five", "--state", "plus", "--faults", 1, "--effort", "quick", "-o", f"s{suffix}").status == 0
    found = json.loads(cli("verify", "five", f"s{suffix}", "--faults", 1, "--json").out)
    assert found["fault_tolerance"]["order"] == 1 and found["state"] == "plus" and found["checks"]


@pytest.mark.slow
def test_batches(cli, tmp_path):
    options = "--state", "zero", "--faults", 1, "--effort", "quick", "--workers", 1
    assert cli("batch", "five", "steane", *options, "-o", "r.jsonl", "--circuits", "kept").status == 0
    records = list(map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines()))
    assert [(each["order"], each["measurements"] > 0) for each in records] == [(1, True)] * 2
    assert all(0.9 < each["kept_share"] < 1 and each["logical_error"] < each["unprotected_error"] for each in records)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"faults": -1}, "faults"),
        ({"state": "two"}, "state"),
        ({"faults": 9}, "max_work"),
        ({"objective": "size"}, "objective"),
        ({"max_depth": 2.5}, "max_depth"),
        ({"idle": -1}, "idle"),
    ],
)
def test_refusals_say_why(options, message):
    with pytest.raises(StabencError, match=message):
        prepare(named_code("surface:7"), **options)


@pytest.mark.slow
def test_the_logical_rate_falls_as_the_square_of_p(cli, tmp_path):
    options = "--faults", 1, "-p", "0.004,0.016", "--shots", 400_000, "--plot", "rates.png", "--json"
    rows = json.loads(cli("simulate", "steane", "--state", "zero", *options).out)["results"]
    low, high, bare, _ = rows
    assert 10 < high["rate"] / low["rate"] < 25 and low["high"] < bare["low"]
    assert high["kept_share"] < low["kept_share"] < bare["kept_share"] == 1
    assert (tmp_path / "rates.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["steane", "five"])
def test_depth_is_bounded_or_minimised(name):
    code = named_code(name)
    smallest, shallowest = (prepare(code, effort="quick", objective=each) for each in ("gates", "depth"))
    bounded = prepare(code, effort="quick", max_depth=shallowest.counts.depth + 1)
    assert shallowest.counts.depth <= smallest.counts.depth and bounded.counts.depth <= shallowest.counts.depth + 1
    assert_tolerant(code, shallowest)
    with pytest.raises(StabencError, match="no circuit of depth 2 .* the shallowest had depth"):
        prepare(code, effort="quick", max_depth=2)


@pytest.mark.slow
def test_the_least_error_follows_the_price_of_waiting(cli):
    options = "steane", "--state", "zero", "--faults", 1, "--effort", "quick", "--idle", 1, "--json"
    plain, least = (json.loads(cli("encode", *options, "--optimize", each).out) for each in ("gates", "error"))
    assert least["logical_error"] < plain["logical_error"] + 2 * plain["logical_error_margin"]
    ours, bare = json.loads(cli("simulate", *options, "--optimize", "error", "-p", 0.001, "--by-faults").out)["results"]
    assert ours["rate"] == pytest.approx(least["logical_error"], rel=0.2) and bare["rate"] > 10 * ours["rate"]


@pytest.mark.slow
def test_protection_that_makes_things_worse_is_warned_of():
    with pytest.warns(StabencWarning, match="protection makes this state worse"):
        assert "best unprotected circuit" in prepare(named_code("steane"), effort="quick", idle=25)._repr_html_()


@pytest.mark.slow
def test_with_no_faults_asked_for_protection_is_not_blamed():
    with pytest.warns(StabencWarning, match="^another circuit has less error: .* best unprotected circuit"):
        prepare(named_code("steane"), faults=0, effort="quick")


@pytest.mark.slow
def test_a_limit_that_the_smallest_circuit_meets_is_met():
    code = named_code("five")
    depth = prepare(code, "r", 1, "quick").counts.depth
    assert all(prepare(code, "r", 1, "quick", max_depth=most).counts.depth <= most for most in (depth, depth + 1))
    assert prepare(named_code("steane"), effort="quick", objective="depth").counts.depth == 4

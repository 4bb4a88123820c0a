import pytest

from stabenc.report.summary import SizeClass, groups, is_within_bounds, load
from tests.report.results import record, write_results


def test_the_last_record_of_an_id_counts_in_each_file(tmp_path):
    paths = [tmp_path / "a.jsonl", tmp_path / "b.jsonl"]
    write_results(paths[0], [record(format=1, depth=1), record(format=1, depth=2, warnings=["one", "two"])])
    write_results(paths[1], [record(format=1, depth=3)])
    assert load(paths) == [record(depth=2, message="one; two"), record(depth=3)]


@pytest.mark.parametrize(
    "fields, expected",
    [
        ({"one_qubit": 4, "two_qubit": 16}, True),
        ({"one_qubit": 5, "two_qubit": 16}, False),
        ({"two_qubit": 17}, False),
        ({"two_qubit": 17, "two_qubit_bound": None}, True),
    ],
)
def test_both_bounds_count(fields, expected):
    assert is_within_bounds(record(**fields)) == expected


def test_groups_end_at_powers_of_two_and_hold_only_what_was_verified():
    members = [record(n=5, two_qubit=4), record(n=6), record(n=8, two_qubit=16)]
    small, large = groups([record(n=9), *members, record(status="failed", two_qubit=99)])
    assert (large.sizes, large.codes) == ("9", 1)
    assert small == SizeClass(
        family="f",
        method="paper",
        sizes="5–8",
        codes=3,
        two_qubit=8,
        of_bound=0.5,
        worst_of_bound=0.9,
        of_tight_bound=0.5,
        worst_of_tight_bound=1,
        depth=7,
        per_second=2,
    )

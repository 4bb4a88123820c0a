import pickle
from concurrent.futures import Future

import pytest

import stabenc
from stabenc.api.recipe import Recipe
from stabenc.batch import partitions as partitions
from stabenc.batch.dispatch import Backend, dispatch
from stabenc.batch.isolation import LostPartition
from stabenc.batch.jobs import Job, Settings
from stabenc.batch.partition_size import PartitionSizer
from stabenc.batch.partitions import SENT_BACK, run_partition


def jobs_for(*codes):
    return [Job(str(number), "name", "family", code) for number, code in enumerate(codes)]


def test_an_error_in_a_step_for_the_whole_group_costs_no_record(monkeypatch):
    monkeypatch.setattr(partitions, "run_together", lambda *_, **__: 1 // 0)
    assert [each.record["status"] for each in run_partition(jobs_for(*["five"] * 4), Settings())] == ["verified"] * 4


def test_a_job_that_may_be_slow_shares_no_time_limit():
    jobs, settings = jobs_for("five", "repetition:65", ["XX", "ZI"], "five"), Settings(timeout=5)
    assert [each == SENT_BACK for each in run_partition(jobs, settings)] == [False, True, True, False]
    assert run_partition(jobs[2:3], settings)[0].record["status"] == "invalid"


def test_under_a_time_limit_every_job_gets_one_record_and_only_the_late_one_an_error():
    codes = [["ZZ"]] * 100
    codes[20], codes[60] = ["XX", "ZI"], ["XX"]
    settings, sizes = Settings(timeout=100), []

    def submit(packed):
        jobs, future = pickle.loads(packed.jobs), Future()
        sizes.append(len(jobs))
        is_late = any(job.code == ["XX"] for job in jobs)
        future.set_result(LostPartition("late", 100.0) if is_late else run_partition(jobs, settings))
        return future

    found = sorted(
        each for partition in dispatch(jobs_for(*codes), settings, Backend(submit, lambda: 1)) for each in partition
    )
    assert [outcome.record["id"] for _, outcome in found] == list(map(str, range(100))) and max(sizes) > 1
    statuses = {position: outcome.record["status"] for position, outcome in found}
    assert {key: status for key, status in statuses.items() if status != "verified"} == {20: "invalid", 60: "error"}


@pytest.mark.parametrize(
    "settings, size",
    [(Settings(), 512), (Settings(timeout=0.01), 24), (Settings(Recipe(optimize="gates"), timeout=100), 1)],
)
def test_partitions_grow_only_as_far_as_a_time_limit_allows(settings, size):
    sizer = PartitionSizer(settings)
    for _ in range(12):
        sizer.learn(sizer.size, [1e-4] * sizer.size)
    assert sizer.size == size


def test_in_this_process_a_list_keeps_its_order_and_an_iterator_is_not_read_ahead():
    codes = [["Z" * n] if n % 5 else ["XX", "ZI"] for n in range(1, 21)]
    assert [each["n"] for each in stabenc.run_batch(codes, workers=1)] == [n if n % 5 else None for n in range(1, 21)]
    remaining = iter(codes)
    batch = stabenc.run_batch(remaining, workers=1)
    assert [next(batch)["n"] for _ in range(4)] == [1, 2, 3, 4] and len(list(remaining)) == 16

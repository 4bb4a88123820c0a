import os
import pickle
import queue
import threading
from contextlib import closing

import pytest

from stabenc import StabencError
from stabenc.batch.feeding import Feeders
from stabenc.batch.isolation import LostPartition, PackedPartition

PATIENCE = 60


class GatedPool:
    """Each partition is a name. Its worker answers when the test lets it."""

    def __init__(self, names):
        self.begun = queue.SimpleQueue()
        self.gates = {name: threading.Event() for name in names}
        self.events = []

    def begin(self, partition):
        if partition.jobs == "unstartable":
            raise StabencError("no worker")
        self.events.append(f"sent {partition.jobs}")
        self.begun.put(partition.jobs)
        return partition.jobs

    def finish(self, name, timeout):
        assert self.gates[name].wait(PATIENCE)
        return {"fatal": LostPartition("died", 0.0), "garbled": b"?"}.get(name, pickle.dumps([name]))

    def close(self):
        for gate in self.gates.values():
            gate.set()


def submit_all(feeders, pool):
    return {name: feeders.submit(PackedPartition(b"", name, None)) for name in pool.gates}


def test_the_next_partition_is_sent_before_a_reply_is_handed_over_but_does_not_hold_it_up():
    pool = GatedPool(["first", "slow"])
    with closing(Feeders(pool, 1)) as feeders:
        futures = submit_all(feeders, pool)
        futures["first"].add_done_callback(lambda _: pool.events.append("answered first"))
        pool.gates["first"].set()
        assert futures["first"].result(PATIENCE) == ["first"] and not futures["slow"].done()
    assert pool.events == ["sent first", "sent slow", "answered first"]


def test_no_partition_waits_behind_a_slow_one_while_another_worker_is_free():
    pool = GatedPool(["slow", "a", "b", "c"])
    with closing(Feeders(pool, 2)) as feeders:
        futures = submit_all(feeders, pool)
        assert {pool.begun.get(timeout=PATIENCE) for _ in range(2)} == {"slow", "a"} and pool.begun.empty()
        for name in "abc":
            pool.gates[name].set()
            assert futures[name].result(PATIENCE) == [name]
        assert not futures["slow"].done()


def test_each_failure_reaches_its_own_future_and_a_cancelled_partition_is_not_sent():
    pool = GatedPool(["first", "unstartable", "cancelled", "fatal", "garbled", "last"])
    with closing(Feeders(pool, 1)) as feeders:
        futures = submit_all(feeders, pool)
        assert futures["cancelled"].cancel()
        pool.close()
        assert [futures[name].result(PATIENCE) for name in ("first", "fatal", "last")] == [
            ["first"],
            LostPartition("died", 0.0),
            ["last"],
        ]
        with pytest.raises(StabencError, match="no worker"):
            futures["unstartable"].result(PATIENCE)
        with pytest.raises(pickle.UnpicklingError):
            futures["garbled"].result(PATIENCE)
    assert "sent cancelled" not in pool.events


def test_feeding_starts_again_after_a_lull():
    pool = GatedPool(list(map(str, range(200))))
    pool.close()
    with closing(Feeders(pool, 2)) as feeders:
        assert all(feeders.submit(PackedPartition(b"", name, None)).result(PATIENCE) == [name] for name in pool.gates)


def test_a_forked_process_leaves_its_parents_pool_alone(monkeypatch):
    pool = GatedPool(["first"])
    with closing(Feeders(pool, 1)) as feeders, monkeypatch.context() as child:
        child.setattr(os, "getpid", lambda: -1)
        feeders.close()
        assert not pool.gates["first"].is_set()
    assert pool.gates["first"].is_set()

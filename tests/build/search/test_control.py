import threading

import pytest

from stabenc.build.search.control import Control


def test_results_keep_their_tasks_order_whichever_ends_first():
    second_is_seen, seen = threading.Event(), []

    def first():
        assert second_is_seen.wait(60)
        return "first"

    def on_done(result):
        seen.append(result)
        second_is_seen.set()

    assert Control(2, None, None, None).run([first, lambda: "second"], on_done) == ["first", "second"]
    assert seen == ["second", "first"]


def test_a_stop_reaches_the_kernels_of_every_part_and_the_first_task_still_runs():
    stop = threading.Event()
    control = Control(1, None, stop, None)
    part = control.part(0, 0.5)
    assert not control.stopped
    stop.set()
    assert part.stopped and control.flag[0]
    assert control.run([lambda: "first", lambda: "second"])[0] == "first"


def test_a_task_that_fails_stops_the_others():
    control = Control(2, None, None, None)
    with pytest.raises(ZeroDivisionError):
        control.run([lambda: 1 / 0], on_done=lambda _result: None)
    assert control.stopped


def test_a_part_reports_its_share_of_the_whole():
    reports = []
    control = Control(1, None, None, lambda share, best: reports.append((share, best)))
    control.part(0.5, 0.25).progress(0.5, 7)
    control.without_progress().progress(1, 3)
    assert reports == [(0.625, 7)]

from stabenc.kernels.waiting import Waits


def test_waits_inside_each_other_are_told_as_one_and_stop_the_clock():
    waits, told = Waits(), []
    with waits.told_to(told.append), waits.waiting():
        stopped_at = waits.working_time()
        with waits.waiting():
            assert waits.working_time() == stopped_at
        assert told == [True] and waits.working_time() == stopped_at
    assert told == [True, False]


def test_the_end_of_a_wait_that_was_not_seen_to_begin_is_ignored():
    waits, told = Waits(), []
    waits.end()
    with waits.told_to(told.append), waits.waiting():
        pass
    with waits.waiting():
        assert told == [True, False]

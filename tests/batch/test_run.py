import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest

import stabenc
from tests.oracles import FIVE

pytestmark = pytest.mark.slow


def test_run_batch_yields_a_record_for_each_item_in_order():
    items = [stabenc.named_code("steane"), FIVE, ["XX", "ZI"], "surface:3..5..2", None]
    with ThreadPoolExecutor(2) as executor:
        for options in ({"workers": 1}, {"workers": 2}, {"executor": executor}):
            found = [(each["status"], each["n"]) for each in stabenc.run_batch(items, **options)]
            assert found == [
                ("verified", 7),
                ("verified", 5),
                ("invalid", None),
                ("verified", 9),
                ("verified", 25),
                ("invalid", None),
            ]


def test_run_batch_is_lazy():
    endless = (f"random:5,1,{seed}" for seed in count())
    assert [each["id"] for each in islice(stabenc.run_batch(endless, workers=2), 2)] == ["random:5,1,0", "random:5,1,1"]


def test_a_script_that_leaves_a_batch_unfinished_ends():
    script = """
import time, stabenc
class Endless:
    def __reduce__(self):
        return time.sleep, (10**6,)
records = stabenc.run_batch(["five", Endless(), Endless()], workers=2)
print(next(records)["status"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=200)
    assert (done.returncode, done.stdout) == (0, "verified\n") and "Traceback" not in done.stderr


@pytest.mark.parametrize("options", [{"workers": 1}, {"workers": 2}, {"workers": 1, "timeout": 100}])
def test_an_iterators_error_comes_after_the_records_of_its_items(options):
    def items():
        yield from [["XX", "ZZ"]] * 200
        raise KeyError("the caller's own")

    records = stabenc.run_batch(items(), **options)
    assert [each["id"] for each in islice(records, 200)] == list(map(str, range(200)))
    with pytest.raises(KeyError, match="the caller's own"):
        next(records)

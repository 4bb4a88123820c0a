from tests.batch.running import assert_complete, records


def test_the_reference_batch(cli, shared):
    assert cli("batch", shared / "codes/tables/QECC_sample.txt", shared / "codes/named", "-o", "r.jsonl").status == 0
    assert_complete("r.jsonl", 150)
    assert all(each["one_qubit"] + each["two_qubit"] <= each["bound"] for each in records())

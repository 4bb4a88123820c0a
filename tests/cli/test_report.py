import stabenc
from tests.report.results import write_results


def test_nothing_to_plot_and_bad_files(cli, tmp_path):
    write_results(tmp_path / "r.jsonl", stabenc.run_batch([["X", "Z"], ["II"]], workers=1))
    assert "Failures" in cli("report", "r.jsonl").out
    (tmp_path / "other.txt").write_text("XX\n")
    (tmp_path / "empty.jsonl").touch()
    for arguments in (
        ["other.txt"],
        ["empty.jsonl"],
        ["absent"],
        ["r.jsonl", "--csv", "r.jsonl"],
        ["r.jsonl", "-o", "r.doc"],
    ):
        done = cli("report", *arguments)
        assert done.status == 2 and arguments[-1] in done.err

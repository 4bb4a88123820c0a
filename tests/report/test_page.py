import csv
from html.parser import HTMLParser

import pytest

import stabenc
from tests.report.results import write_results

HOSTILE = ["<script>alert(1)</script>", '=HYPERLINK("x")', "$\\nope{$", "+1", "\t@a", "a\nb\ud800"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.slow
def test_names_stay_text_and_failures_come_first(cli, tmp_path):
    codes = [stabenc.StabilizerCode(["ZZI", "IZZ"], name=name) for name in HOSTILE]
    write_results(tmp_path / "r.jsonl", stabenc.run_batch([*codes, ["X", "Z"]], workers=1))
    assert cli("report", "r.jsonl", "-o", "r.html", "--csv", "r.csv", "--png", "r.png").status == 0
    page = Page((tmp_path / "r.html").read_text())
    assert "script" not in page.tags and HOSTILE[0] in page.texts and "33.3%" in page.texts
    assert [link[:15] for link in page.links] == ["data:image/png;"]
    assert page.texts.index("Failures") < page.texts.index("Gate counts") and any(
        "anticommute" in each for each in page.texts
    )
    with open("r.csv", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert rows[0]["status"] == "invalid"
    assert [row["name"] for row in rows[1:6]] == [HOSTILE[0], "'" + HOSTILE[1], HOSTILE[2], "'+1", "'\t@a"]
    assert (tmp_path / "r.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_page_stays_small_at_100000_records(cli, tmp_path):
    (sample,) = stabenc.run_batch(["five"], workers=1)
    varied = (
        {
            **sample,
            "id": str(i),
            "family": f"f{i % 700}",
            "n": 5 + i % 300,
            "bound": 20 + i,
            "status": "verified" if i % 9 else "failed",
        }
        for i in range(100_000)
    )
    write_results(tmp_path / "r.jsonl", varied)
    assert cli("report", "r.jsonl", "-o", "r.html").status == 0
    assert (tmp_path / "r.html").stat().st_size < 500_000 and "100,000" in (tmp_path / "r.html").read_text()

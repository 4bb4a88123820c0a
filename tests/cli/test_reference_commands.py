import csv
import shlex

import pytest


@pytest.mark.slow
@pytest.mark.parametrize("topic", ["trust", "published", "encoded", "subsystem", "figures"])
def test_the_reference_commands(cli, shared, monkeypatch, topic):
    monkeypatch.chdir(shared / "cases")
    rows = csv.DictReader((shared / "cases" / "commands.csv").read_text().splitlines())
    for row in (row for row in rows if row["topic"] == topic):
        status, out, err = cli(*shlex.split(row["command"]))
        assert str(status) in row["status"].split() and any(each in out + err for each in row["says"].split("|")), row

"""Results files to report on."""

import json


def write_results(path, records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records))

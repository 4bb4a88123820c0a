"""`stabenc codes`."""

import json
from argparse import Namespace

from stabenc.cli.console import say
from stabenc.codes.catalogue import FAMILIES


def run(arguments: Namespace) -> int:
    families = FAMILIES.values()
    if arguments.json:
        print(
            json.dumps([{"name": each.usage, "description": each.description, "range": each.rule} for each in families])
        )
        return 0
    for family in families:
        print(f"{family.usage:<17}{'; '.join(filter(None, (family.description, family.rule)))}", flush=True)
    say("SEED may be left out. In a batch, any number may be a range FIRST..LAST or FIRST..LAST..STEP.")
    return 0

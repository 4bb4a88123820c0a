"""The command `stabenc codes`."""

import json
from argparse import Namespace

from stabenc.cli.console import say
from stabenc.cli.statuses import SUCCESS
from stabenc.codes.catalogue import FAMILIES


def run(arguments: Namespace) -> int:
    """Lists the catalogue's families."""
    families = FAMILIES.values()
    if arguments.json:
        entries = [{"name": each.usage, "description": each.description, "range": each.rule} for each in families]
        print(json.dumps(entries))
        return SUCCESS
    for family in families:
        about = "; ".join(filter(None, (family.description, family.rule)))
        print(f"{family.usage:<17}{about}", flush=True)
    say("SEED may be left out. In a batch, any number may be a range FIRST..LAST or FIRST..LAST..STEP.")
    return SUCCESS

import argparse
import importlib
import os
from pathlib import Path

from bench import common

BENCHMARKS = {
    "readme": ["readme"],
    "speed": ["floor", "synthesized", "tables", "scaling"],
    "commands": ["exports", "starts"],
    "reading": ["growth", "refusals"],
    "batch": ["throughput", "sources", "workers", "memory"],
    "layouts": ["groups", "shuffled"],
    "peers": ["peers"],
    "optimize": ["gates", "depth", "quick", "pinned", "presentation", "hardest"],
    "sizes": ["dense", "minimal", "unprotected"],
    "subsystem": ["gauges"],
    "tolerance": ["checking", "distances", "states", "best_states", "unlisted", "heuristic", "slopes"],
    "shallow": ["front", "least_error", "large"],
    "rounds": ["published", "many_rounds", "memory_rates"],
    "devices": ["routed", "errors", "placed_states"],
}
GROUPS = {"standard": ["speed", "commands", "reading", "batch", "peers"], "all": list(BENCHMARKS)}


def main():
    parts = {part: module for module, names in BENCHMARKS.items() for part in names}
    parser = argparse.ArgumentParser(prog="python -m bench", description="Prints Markdown tables.")
    choices = ", ".join(dict.fromkeys([*GROUPS, *BENCHMARKS, *parts]))
    parser.add_argument("names", nargs="*", default=["standard"], metavar="NAME", help=f"{choices} (default: standard)")
    data_help = "the folder of reference codes; without it, the catalogue's codes are used"
    parser.add_argument("--data", type=Path, default=common.DATA, help=data_help)
    parser.add_argument("--only", nargs="+", default=[], metavar="TEXT", help="only codes with this in their name")
    arguments = parser.parse_args()
    common.DATA, common.ONLY = arguments.data, arguments.only
    modules = [module for name in arguments.names for module in GROUPS.get(name, [name])]
    for part in (part for module in modules for part in BENCHMARKS.get(module, [module])):
        if part not in parts:
            parser.error(f"there is no benchmark named {part}")
        benchmark = getattr(importlib.import_module(f"bench.{parts[part]}"), part)
        print(f"\n## {part}: {benchmark.__doc__}\n", flush=True)
        try:
            benchmark()
        except common.Missing as missing:
            print(f"skipped: {missing}")


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    main()

"""Benchmarks: `python -m bench --help`. Each compares side by side in one run, and verifies every circuit."""

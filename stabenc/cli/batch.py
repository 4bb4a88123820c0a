"""`stabenc batch`."""

from stabenc.cli.batch_run import run

__all__ = ["run"]

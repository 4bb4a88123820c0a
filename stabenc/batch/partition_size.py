"""Choosing how many jobs go into a partition."""

import math

from stabenc.batch.jobs import Settings
from stabenc.batch.together import can_go_together

_PARTITION_SECONDS = 0.2  # Long enough to hide the cost of sending a partition.
_SHARE_OF_A_LIMIT = 0.25  # A partition that overruns a time limit is done again one by one, so it aims well below.
_LARGEST_PARTITION = 512
_JOBS_BETWEEN_TRIES = 32


class PartitionSizer:
    """A running estimate, `size`, of how many jobs fill a partition's time. It starts at one, and at most doubles."""

    def __init__(self, settings: Settings) -> None:
        self.size = 1
        self._seconds = min(_PARTITION_SECONDS, _SHARE_OF_A_LIMIT * (settings.timeout or math.inf))
        # A time limit is kept by the partition, so only jobs that are known to be quick can share one.
        self._largest = _LARGEST_PARTITION if settings.timeout is None or can_go_together(settings) else 1
        self._left_to_go_alone = 0

    def learn(self, sent: int, seconds: list[float]) -> None:
        """Updates the size from a partition of `sent` jobs, of which those that were done took these seconds."""
        if not seconds:  # It died or was sent back, as the next few might well be.
            self.size, self._left_to_go_alone = 1, _JOBS_BETWEEN_TRIES
        elif self._left_to_go_alone:
            self._left_to_go_alone -= 1
        else:
            fitting = int(self._seconds / (sum(seconds) / len(seconds) + 1e-6))
            # One job that was put back is no reason to start growing all over again.
            most = max(self.size, 2) if sent == 1 else 2 * len(seconds)
            self.size = max(1, min(fitting, most, self._largest))

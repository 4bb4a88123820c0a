"""What a worker and the process that started it say to each other, beside jobs and their outcomes."""

READY = "ready"  # Also the end of a wait.
WAITING = "waiting"  # For a kernel to be compiled or loaded, which does not count against a time limit.

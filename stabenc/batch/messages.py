"""The messages between a worker and the process that started it, beside jobs and their outcomes."""

READY = "ready"  # Also the end of a wait.
WAITING = "waiting"  # For a kernel to be compiled or loaded, which does not count against a time limit.

"""What a worker and the process that started it say to each other, beside jobs and their outcomes."""

READY = "ready"

"""The exit statuses. The last two are a shell's own for SIGINT and SIGPIPE."""

SUCCESS = 0
FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141

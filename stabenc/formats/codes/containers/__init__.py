"""The insides of binary files, read one piece at a time so that what is not needed costs nothing."""

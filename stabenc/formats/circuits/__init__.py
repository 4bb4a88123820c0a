"""Reading circuits: one reader a format, each giving a `GivenCircuit` with the file's claims."""

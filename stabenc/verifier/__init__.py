"""The proof that a circuit encodes a code. It uses Stim and the user's own generators, and nothing from synthesis."""

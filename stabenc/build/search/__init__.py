"""The search for few moves that shrink a group to weight-1 Paulis. docs/optimizing.md describes the method.

It works on unsigned rows. Synthesis turns its moves into gates and fixes the signs.
"""

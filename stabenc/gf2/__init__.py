"""Linear algebra over GF(2): packed rows, and the row reduction in its two engines."""

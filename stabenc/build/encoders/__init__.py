"""Building encoders: the standard form, the paper's construction, and the search for smaller circuits."""

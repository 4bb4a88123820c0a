"""The search that traces a whole network at each step, and so can count the malignant sets of a few faults."""

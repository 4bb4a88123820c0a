"""Fault-tolerant logical states. The search counts violations by itself; `faults` judges what it finds."""

"""Fault-tolerant logical states. The search counts malignant sets by itself; `faults` judges what it finds."""

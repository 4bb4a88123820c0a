"""The search for CSS states that tolerate more faults, which checks only what each step changes."""

"""Real programs as subjects: their sources, their inputs, and probes in them."""

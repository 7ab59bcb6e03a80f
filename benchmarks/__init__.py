"""Measures slicelens on real programs. `python -m benchmarks.run --help` lists the sections."""

"""Executable slices: source text that compiles and runs without the dimmed code."""

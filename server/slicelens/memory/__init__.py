"""Whole-program facts: what pointers point to, who calls whom, what a call touches."""

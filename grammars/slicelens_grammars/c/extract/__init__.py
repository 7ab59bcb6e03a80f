"""Cuts C down to an executable slice."""

"""Cuts Java down to an executable slice."""

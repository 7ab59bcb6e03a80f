"""Dependences in terms that people read: statements, names and sentences."""

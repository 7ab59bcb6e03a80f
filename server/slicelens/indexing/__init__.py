"""Keeps the files of one language lowered and linked, and finds criteria in them."""

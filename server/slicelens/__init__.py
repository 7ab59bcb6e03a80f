"""A program slicer for C and Java that lives in the editor."""

"""The languages that slicelens understands, one folder each."""

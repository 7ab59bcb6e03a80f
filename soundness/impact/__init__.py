"""Checks `slicelens impact` by running: every test whose outcome a change alters must be listed."""

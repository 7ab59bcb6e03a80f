"""`python -m slicelens`."""

from slicelens.cli.main import main

main()

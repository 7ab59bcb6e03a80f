"""Questions about a workspace, and their answers as ranges of text."""

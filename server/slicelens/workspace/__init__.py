"""Files, their lowered functions, and answers in terms of text. The only layer that reads files."""

"""What is kept of lowered files and linked programs, and the disk cache that holds it."""

"""The records of lowered files, and the disk cache for them and for linked programs."""

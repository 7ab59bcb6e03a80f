"""Source files and editor buffers: finding them, reading them, and positions in their text."""

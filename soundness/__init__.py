"""Evidence that slices are sound, got by running programs rather than by reading our graphs."""

"""Process-level support for every layer: errors, cancellation, limits, stack and heap tuning."""

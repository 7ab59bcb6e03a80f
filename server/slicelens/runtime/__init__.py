"""What any layer may need of the process: errors, cancelling, stack and heap."""

"""From syntax trees to the IR. `definitions` is the entry point."""

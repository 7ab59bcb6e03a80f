"""Names, types, members and overloads, resolved across the workspace on demand."""

"""What the reducers of all languages share: pruning statements, and editing the text."""

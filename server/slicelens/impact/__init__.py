"""What a change to the source can affect: the forward slice of a diff."""

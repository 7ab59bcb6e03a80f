"""The graphs of one function, which depend on no other function."""

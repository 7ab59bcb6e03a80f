"""The language server. The only layer that knows the protocol."""

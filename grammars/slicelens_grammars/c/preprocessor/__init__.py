"""The C preprocessor: from files to one stream of tokens that know their place in the buffer."""

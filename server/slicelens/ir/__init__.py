"""The language-neutral instruction set, its builder, and what a language must provide."""

"""From text to a syntax tree and the declarations in it. Nothing here looks at another file."""

"""From the syntax tree of one unit to functions of the IR."""

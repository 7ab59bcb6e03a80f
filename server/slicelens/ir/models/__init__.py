"""Library models: what a function with no source does, written in a small effect language.

    "char *strcat(target, source)" = "*target = read(source); return target"

`parse` turns the text into a `Model` once, and `apply` emits it inline at each call, as plain IR.
A language supplies a `Dialect`. The language itself is described in docs/models.md.
"""

from slicelens.ir.models.application import apply
from slicelens.ir.models.parser import ModelError, parse, parse_definitions
from slicelens.ir.models.site import FLAT, NESTED, PLAIN, Argument, Closures, Dialect, Site
from slicelens.ir.models.syntax import Model

__all__ = [
    "FLAT",
    "NESTED",
    "PLAIN",
    "Argument",
    "Closures",
    "Dialect",
    "Model",
    "ModelError",
    "Site",
    "apply",
    "parse",
    "parse_definitions",
]

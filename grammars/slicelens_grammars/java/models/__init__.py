"""Models of the JDK: the types and signatures of its classes, and what their methods do.

    library = Library(host.settings)
    owner = library.find("java.util.List")
    method = library.model_of(owner.methods["get"][0])
    result = library.apply(builder, method, Site(arguments, tokens, pointer, closures))

The models are in the TOML files beside this one, and the signatures of the JDK in `generated/`.
Each class is parsed when it is first asked for. docs/models.md and docs/jdk.md describe them.
"""

from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    LibraryClass,
    LibraryField,
    LibraryMethod,
    hook_name,
)
from slicelens_grammars.java.models.defaults import assumes_effects
from slicelens_grammars.java.models.library import Library

__all__ = [
    "CONSTRUCTOR",
    "Library",
    "LibraryClass",
    "LibraryField",
    "LibraryMethod",
    "assumes_effects",
    "hook_name",
]

"""Models of the JDK: the types and signatures of its classes, and what their methods do.

    library = Library(host.settings)
    owner = library.find("java.util.List")
    method = owner.methods["get"][0]
    result = library.apply(builder, method, Site(arguments, tokens, pointer, closures))

The data is in the TOML files beside this one, and each class is parsed when it is first asked
for. docs/models.md describes the format.
"""

from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    LibraryClass,
    LibraryField,
    LibraryMethod,
)
from slicelens_grammars.java.models.library import Library

__all__ = ["CONSTRUCTOR", "Library", "LibraryClass", "LibraryField", "LibraryMethod"]

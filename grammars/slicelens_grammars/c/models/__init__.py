"""Models of the C standard library, POSIX and the GNU extensions.

    library = Library(host.settings)
    function = library.function("strcpy")
    if function is not None:
        result = library.apply(builder, function, Site(arguments, tokens, function.pointer))

The data is in the TOML files beside this one. docs/models.md describes it.
"""

from slicelens_grammars.c.models.library import CONSOLE, Library, LibraryFunction, emit

__all__ = ["CONSOLE", "Library", "LibraryFunction", "emit"]

"""A program slicer for C and Java that lives in the editor.

>>> from slicelens import Options, Workspace
>>> Workspace("project").slice("main.c:12:total", options=Options(thin=True)).to_json()
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from slicelens.api import Workspace
    from slicelens.runtime.errors import InputError
    from slicelens.slicing.options import Options

__all__ = ["InputError", "Options", "Workspace"]

_MODULES = {
    "InputError": "slicelens.runtime.errors",
    "Options": "slicelens.slicing.options",
    "Workspace": "slicelens.api",
}


def __getattr__(name: str) -> object:
    """Imports on first use, so that `slicelens --help` does not load the engine."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)

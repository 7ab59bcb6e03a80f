"""C23 with the common GNU forms. docs/c.md describes what is understood and how."""

from collections.abc import Callable
from typing import Any

from slicelens.ir.language import Frontend, Host, Language
from slicelens.ir.reduction import Reducer
from slicelens_grammars.c.neighbours import NEIGHBOURS


def _open(host: Host) -> Frontend:
    from slicelens_grammars.c.frontend import CFrontend

    return CFrontend(host)


def _reducer(host: Host, frontend_of: Callable[[str], Any]) -> Reducer:
    from slicelens_grammars.c.extract.reducer import CReducer

    return CReducer(host, frontend_of)


LANGUAGE = Language(
    name="c",
    suffixes=(".c", ".h"),
    markers=("compile_commands.json", "compile_flags.txt"),
    open=_open,
    reducer=_reducer,
    neighbours=NEIGHBOURS,
)

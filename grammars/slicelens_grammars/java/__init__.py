"""Java 25, with no JDK, class path or build."""

from collections.abc import Callable
from typing import Any

from slicelens.ir.language import Frontend, Host, Language
from slicelens.ir.reduction import Reducer
from slicelens_grammars.java.neighbours import NEIGHBOURS


def _open(host: Host) -> Frontend:
    from slicelens_grammars.java.frontend import JavaFrontend

    return JavaFrontend(host)


def _reducer(host: Host, frontend_of: Callable[[str], Any]) -> Reducer:
    from slicelens_grammars.java.extract.reducer import JavaReducer

    return JavaReducer(host, frontend_of)


LANGUAGE = Language(
    name="java",
    suffixes=(".java",),
    markers=(
        "pom.xml",
        "build.gradle",
        "build.gradle.kts",
        "settings.gradle",
        "settings.gradle.kts",
        "build.xml",
    ),
    open=_open,
    reducer=_reducer,
    neighbours=NEIGHBOURS,
)

"""C17 with the common GNU forms. docs/c.md describes what is understood and how."""

from slicelens.ir.language import Frontend, Host, Language


def _open(host: Host) -> Frontend:
    from slicelens_grammars.c.frontend import CFrontend

    return CFrontend(host)


LANGUAGE = Language(
    name="c",
    suffixes=(".c", ".h"),
    markers=("compile_commands.json", "compile_flags.txt"),
    open=_open,
)

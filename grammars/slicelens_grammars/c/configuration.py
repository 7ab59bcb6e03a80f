"""The defines and include paths of each file, from build files and from the project's settings."""

import json
import os
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Final, NamedTuple

from slicelens.ir.language import UNKNOWN_SWITCHES, Host, SettingsError
from slicelens_grammars.c.preprocessor.headers import distance

DATABASE: Final = "compile_commands.json"
FLAGS_FILE: Final = "compile_flags.txt"

_PATH_OPTIONS: Final = ("-I", "-iquote", "-isystem", "-idirafter")
_OPTIONS: Final = (*_PATH_OPTIONS, "-D", "-U", "-include", "-imacros")
_STANDARDS: Final = {"99": "199901L", "11": "201112L", "17": "201710L", "18": "201710L"}


class Flags(NamedTuple):
    """The compiler flags of one file, as the preprocessor takes them.

    `-DN=2 -Iinclude` gives the preamble `#define N 2` and one absolute include path.
    """

    preamble: str = ""
    """Directives that come before the file."""
    include_paths: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    """The names that conditions may find defined or not, and with any value."""
    harmless_headers: tuple[str, ...] = ()
    """The missing headers that decide no condition."""


class _Command(NamedTuple):
    folder: str
    arguments: list[str] | str


class Configuration:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._databases: dict[str, dict[str, _Command] | None] = {}
        self._flag_files: dict[str, list[str] | None] = {}
        arguments = [f"-D{define}" for define in _defines(host.settings.get("defines", []))]
        paths = _strings(host.settings.get("include_paths", []), "include_paths")
        self._settings = _interpret([*arguments, *(f"-I{path}" for path in paths)], host.root)
        self._unknown = tuple(_strings(host.settings.get(UNKNOWN_SWITCHES, []), UNKNOWN_SWITCHES))
        self._harmless = tuple(
            _strings(host.settings.get("harmless_headers", []), "harmless_headers")
        )

    def flags(self, path: str, consulted: dict[str, None]) -> Flags:
        """The file's flags from its build files, overridden by the settings.

        Each build file that is looked for, found or not, is added to `consulted`.
        """
        build = self._from_build(path, consulted)
        settings = self._settings
        return Flags(
            build.preamble + settings.preamble,
            settings.include_paths + build.include_paths,
            self._unknown,
            self._harmless,
        )

    def changed(self, path: str) -> None:
        self._databases.pop(path, None)
        self._flag_files.pop(path, None)

    def _from_build(self, path: str, consulted: dict[str, None]) -> Flags:
        for folder in self._folders_above(path):
            for database in (
                os.path.join(folder, DATABASE),
                os.path.join(folder, "build", DATABASE),
            ):
                consulted[database] = None
                if commands := self._database(database):
                    return _flags_in(commands, path, database)
            flag_file = os.path.join(folder, FLAGS_FILE)
            consulted[flag_file] = None
            if flag_file not in self._flag_files:
                self._flag_files[flag_file] = _lines(self._host.read(flag_file))
            if (arguments := self._flag_files[flag_file]) is not None:
                return _interpret(arguments, folder)
        return Flags()

    def _folders_above(self, path: str) -> Iterator[str]:
        root = self._host.root
        folder = os.path.dirname(path)
        while folder.startswith(os.path.join(root, "")) and folder != root:
            yield folder
            folder = os.path.dirname(folder)
        yield root

    def _database(self, path: str) -> dict[str, _Command] | None:
        if path not in self._databases:
            content = self._host.read(path)
            self._databases[path] = None if content is None else _parse_database(path, content)
        return self._databases[path]


def _lines(content: bytes | None) -> list[str] | None:
    if content is None:
        return None
    return [line.strip() for line in content.decode("utf-8", "replace").splitlines()]


def _parse_database(path: str, content: bytes) -> dict[str, _Command]:
    try:
        entries = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{path} is not valid JSON: {error}") from None
    if not isinstance(entries, list):
        raise SettingsError(f"{path} must hold a list of compile commands")
    commands: dict[str, _Command] = {}
    for number, entry in enumerate(entries, 1):
        fields: Any = entry if isinstance(entry, dict) else {}
        arguments = fields.get("arguments", fields.get("command"))
        texts: list[Any] = [fields.get("file"), fields.get("directory", "")]
        texts += arguments if isinstance(arguments, list) else [arguments]
        if not all(isinstance(text, str) for text in texts):
            needed = '"file", and "command" or "arguments"'
            raise SettingsError(f"{path}: entry {number} must have {needed}, as text")
        folder = os.path.join(os.path.dirname(path), texts[1])
        file = os.path.normpath(os.path.join(folder, texts[0]))
        commands.setdefault(file, _Command(folder, arguments))
    return commands


def _flags_in(commands: Mapping[str, _Command], path: str, database: str) -> Flags:
    """A file that is not listed, such as a header, borrows from the one with the nearest path."""
    listed = path
    if path not in commands:
        stem = os.path.splitext(path)[0]
        listed = min(commands, key=lambda other: (other != f"{stem}.c", distance(path, other)))
    folder, arguments = commands[listed]
    if isinstance(arguments, str):
        try:
            arguments = shlex.split(arguments, posix=os.name != "nt")
        except ValueError as error:
            raise SettingsError(f"{database}: the command for {listed}: {error}") from None
    # The database is the real build, so it settles whether there is a config.h.
    return _interpret(["-UHAVE_CONFIG_H", *arguments], folder)


def _interpret(arguments: Sequence[str], folder: str) -> Flags:
    lines, paths = [], []
    remaining = iter(arguments)
    for argument in remaining:
        if argument.startswith("-std=") or argument == "-ansi":
            lines += _standard(argument)
        option = next((option for option in _OPTIONS if argument.startswith(option)), None)
        if option is None:
            continue
        value = (argument[len(option) :].strip() or next(remaining, "")).replace("\n", " ")
        if option in _PATH_OPTIONS:
            paths.append(os.path.normpath(os.path.join(folder, value)))
        elif option == "-D":
            name, equals, body = value.partition("=")
            lines.append(f"#define {name} {body if equals else 1}")
        elif option == "-U":
            lines.append(f"#undef {value}")
        else:
            lines.append(f'#include "{os.path.join(folder, value)}"')
    return Flags("".join(f"{line}\n" for line in lines), tuple(paths))


def _standard(argument: str) -> list[str]:
    lines = [] if "gnu" in argument else ["#define __STRICT_ANSI__ 1"]
    if argument.endswith(("89", "90", "ansi")):
        lines.append("#undef __STDC_VERSION__")
    elif "++" not in argument:
        lines.append(f"#define __STDC_VERSION__ {_STANDARDS.get(argument[-2:], '202311L')}")
    return lines


def _defines(setting: Any) -> list[str]:
    """Either `["A", "B=2"]` or `{A = 1, B = "2"}`."""
    if isinstance(setting, Mapping) and all(isinstance(v, str | int) for v in setting.values()):
        return [f"{k}={int(v) if isinstance(v, bool) else v}" for k, v in setting.items()]
    return _strings(setting, "defines")


def _strings(setting: Any, name: str) -> list[str]:
    if not isinstance(setting, list | tuple) or not all(isinstance(s, str) for s in setting):
        raise SettingsError(f"the setting c.{name} must be a list of strings")
    return list(setting)

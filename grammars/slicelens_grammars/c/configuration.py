"""The defines and include paths of each file, from build files and from the project's settings."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Final

from slicelens.ir.language import UNKNOWN_SWITCHES, Host, SettingsError
from slicelens_grammars.c.database import Database, require_plain_spaces, split
from slicelens_grammars.c.flags import Flags, compiler_of, interpret, takes_slashes

DATABASE: Final = "compile_commands.json"
FLAGS_FILE: Final = "compile_flags.txt"

_MAX_RESPONSE_FILES: Final = 200


class Configuration:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._databases: dict[str, Database | None] = {}
        self._flag_files: dict[str, list[str] | None] = {}
        arguments = [f"-D{define}" for define in _defines(host.settings.get("defines", []))]
        paths = _strings(host.settings.get("include_paths", []), "include_paths")
        arguments += [f"-I{path}" for path in paths]
        self._settings = interpret(arguments, partial(_locate, host.root))
        self._unknown = tuple(_strings(host.settings.get(UNKNOWN_SWITCHES, []), UNKNOWN_SWITCHES))
        self._harmless = tuple(
            _strings(host.settings.get("harmless_headers", []), "harmless_headers")
        )

    def flags(self, path: str, consulted: dict[str, None]) -> Flags:
        """The file's flags from its build files, overridden by the settings.

        Each build file that is looked for, found or not, is added to `consulted`.
        """
        build, settings = self._from_build(path, consulted), self._settings
        angled = dict.fromkeys(settings.search_path.angled + build.search_path.angled)
        return build._replace(
            definitions=build.definitions + settings.definitions,
            search_path=build.search_path._replace(angled=tuple(angled)),
            unknown=build.unknown + self._unknown,
            harmless_headers=self._harmless,
        )

    def changed(self, path: str) -> None:
        self._databases.pop(path, None)
        self._flag_files.pop(path, None)

    def _from_build(self, path: str, consulted: dict[str, None]) -> Flags:
        for folder in self._folders_above(path):
            for name in (os.path.join(folder, DATABASE), os.path.join(folder, "build", DATABASE)):
                consulted[name] = None
                if (database := self._database(name)) and database.commands:
                    return self._from_database(database, path, consulted)
            name = os.path.join(folder, FLAGS_FILE)
            consulted[name] = None
            if (lines := self._flag_file(name)) is not None:
                locate = partial(_locate, folder)
                try:
                    require_plain_spaces(" ".join(lines), folder)
                    arguments = self._with_response_files(lines, locate, False, consulted)
                except ValueError as error:
                    raise SettingsError(f"{name}: {error}") from None
                return interpret(arguments, locate, slashes=True)
        return Flags()

    def _from_database(self, database: Database, path: str, consulted: dict[str, None]) -> Flags:
        command = database.command_for(path)
        locate, windows = partial(database.locate, command), command.has_windows_quoting
        words = command.arguments
        try:
            text = words if isinstance(words, str) else " ".join(words)
            require_plain_spaces(text, command.folder + command.file)
            words = split(words, windows=windows) if isinstance(words, str) else words
            words = self._with_response_files(words, locate, windows, consulted)
        except ValueError as error:
            listed = locate(command.file)
            raise SettingsError(f"{database.path}: the command for {listed}: {error}") from None
        # The database is the real build, so it settles whether there is a config.h.
        arguments = ["-UHAVE_CONFIG_H", *(word for word in words if word != command.file)]
        flags = interpret(arguments, locate, compiler_of(words), takes_slashes(words))
        return flags._replace(is_foreign=True) if command.is_from_windows else flags

    def _with_response_files(
        self,
        arguments: Sequence[str],
        locate: Callable[[str], str],
        windows: bool,
        consulted: dict[str, None],
    ) -> list[str]:
        """Replaces each `@file` by the arguments in it. One that is missing may define anything,
        and so is treated like a missing header."""
        result: list[str] = []
        pending, count = list(arguments)[::-1], 0
        while pending:
            argument = pending.pop()
            if argument[:1] != "@" or result[-1:] in (["-rpath"], ["-install_name"], ["-Xlinker"]):
                result.append(argument)
                continue
            count += 1
            if count > _MAX_RESPONSE_FILES:
                raise ValueError(f"{argument} leads to too many response files")
            path = locate(argument[1:])
            consulted[path] = None
            content = self._host.read(path)
            if content is None:
                result += ["-imacros", path]
            else:
                text = content.decode("utf-8", "replace")
                require_plain_spaces(text, path)
                pending += split(text, windows=windows)[::-1]
        return result

    def _folders_above(self, path: str) -> Iterator[str]:
        root = self._host.root
        folder = os.path.dirname(path)
        while folder.startswith(os.path.join(root, "")) and folder != root:
            yield folder
            folder = os.path.dirname(folder)
        yield root

    def _database(self, path: str) -> Database | None:
        if path not in self._databases:
            content = self._read(path)
            self._databases[path] = None if content is None else Database(path, content, self._host)
        return self._databases[path]

    def _flag_file(self, path: str) -> list[str] | None:
        if path not in self._flag_files:
            content = self._read(path)
            lines = (content or b"").decode("utf-8", "replace").splitlines()
            self._flag_files[path] = None if content is None else [n.strip(" \t") for n in lines]
        return self._flag_files[path]

    def _read(self, build_file: str) -> bytes | None:
        """None if there is none. To pass over one that is there would silently change the flags."""
        content = self._host.read(build_file)
        if content is None and os.path.exists(build_file):
            if not os.path.isfile(build_file):
                raise SettingsError(f"{build_file} is not a regular file")
            raise SettingsError(f"{build_file} is too large, is not text, or cannot be read")
        return content


def _locate(folder: str, path: str) -> str:
    if "\0" in path:
        return folder
    return os.path.realpath(os.path.join(folder, path.replace("\\", "/")))


def _defines(setting: Any) -> list[str]:
    """Either `["A", "B=2"]` or `{A = 1, B = "2"}`."""
    if isinstance(setting, Mapping) and all(isinstance(v, str | int) for v in setting.values()):
        return [f"{k}={int(v) if isinstance(v, bool) else v}" for k, v in setting.items()]
    return _strings(setting, "defines")


def _strings(setting: Any, name: str) -> list[str]:
    if not isinstance(setting, list | tuple) or not all(isinstance(s, str) for s in setting):
        raise SettingsError(f"the setting c.{name} must be a list of strings")
    return list(setting)

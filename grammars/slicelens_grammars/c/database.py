"""Reads compile_commands.json, and finds a file's command in it.

The database may spell paths otherwise than the workspace does: through a link, with another case
of a drive letter, or below another folder altogether if it was made on another machine.
"""

import json
import ntpath
import os
import posixpath
import re
import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, Final, NamedTuple

from slicelens.ir.language import Host, SettingsError
from slicelens_grammars.c.flags import takes_slashes
from slicelens_grammars.c.preprocessor.headers import distance

_WINDOWS_PATH: Final = re.compile(r"[A-Za-z]:[/\\]|\\\\")
_WINDOWS_ARGUMENT: Final = re.compile(r'(?:\\\\|\\"|"(?:\\\\|\\"|[^"])*+"?|[^ \t\r\n])++')
_WINDOWS_QUOTE: Final = re.compile(r'(\\*)"')
_QUOTED: Final = re.compile(r""""[^"]*"|'[^']*'""")
_ODD_SPACE: Final = re.compile("[\u00a0\u2000-\u200b\u202f\u3000]")


class Command(NamedTuple):
    """An entry, with its paths as the database spells them."""

    folder: str
    file: str
    arguments: list[str] | str

    @property
    def is_from_windows(self) -> bool:
        return bool(_WINDOWS_PATH.match(self.folder) or _WINDOWS_PATH.match(self.file))

    @property
    def has_windows_quoting(self) -> bool:
        words = self.arguments
        return self.is_from_windows or takes_slashes(
            split(words, windows=True) if isinstance(words, str) else words
        )


class Database:
    def __init__(self, path: str, content: bytes, host: Host) -> None:
        self.path = path
        self._root = host.root
        self._real_path = cache(os.path.realpath)
        self._old_root = ""
        """What the database calls the root, if it has been moved. Compared without case."""
        entries = _parse(path, content)
        self.commands = self._by_file(entries)
        inside = os.path.normcase(os.path.join(host.root, ""))
        if not any(file.startswith(inside) for file in self.commands):
            self._old_root = _common_root((_joined(e.folder, e.file) for e in entries), host)
            self.commands = self._by_file(entries)

    def _by_file(self, entries: Sequence[Command]) -> dict[str, Command]:
        commands: dict[str, Command] = {}
        for entry in entries:
            commands.setdefault(os.path.normcase(self.locate(entry, entry.file)), entry)
        return commands

    def command_for(self, path: str) -> Command:
        """A file that is not listed, such as a header, borrows from the nearest one that is."""
        path = os.path.normcase(path)
        if path in self.commands:
            return self.commands[path]
        source = f"{os.path.splitext(path)[0]}.c"
        return self.commands[min(self.commands, key=lambda f: (f != source, distance(path, f)))]

    def locate(self, command: Command, path: str) -> str:
        """The real path of a file or folder that a command names."""
        joined, old = _joined(command.folder, path), self._old_root
        if old and f"{posixpath.normpath(joined)}/".lower().startswith(f"{old}/"):
            joined = self._root + posixpath.normpath(joined)[len(old) :]
        elif _WINDOWS_PATH.match(joined) and os.name != "nt":
            joined = f"/{joined}"
        folder, name = os.path.split(joined)
        joined = os.path.normpath(os.path.join(self._real_path(folder), name))
        real = self._real_path(joined) if os.path.islink(joined) else joined
        # As in the workspace, a link keeps its own name if that tells the language.
        return real if os.path.isdir(real) or real[-2:] == joined[-2:] else joined


def _parse(path: str, content: bytes) -> list[Command]:
    try:
        entries = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{path} is not valid JSON: {error}") from None
    if not isinstance(entries, list):
        raise SettingsError(f"{path} must hold a list of compile commands")
    commands = []
    for number, entry in enumerate(entries, 1):
        fields: Any = entry if isinstance(entry, dict) else {}
        arguments = fields.get("arguments", fields.get("command"))
        texts: list[Any] = [fields.get("file"), fields.get("directory", "")]
        texts += arguments if isinstance(arguments, list) else [arguments]
        if not all(isinstance(text, str) and "\0" not in text for text in texts):
            needed = '"file", and "command" or "arguments"'
            raise SettingsError(f"{path}: entry {number} must have {needed}, as text")
        commands.append(Command(_joined(os.path.dirname(path), texts[1]), texts[0], arguments))
    return commands


def _joined(folder: str, path: str) -> str:
    """With forward slashes, whichever system the path is from."""
    joined = ntpath.join(folder, path) if _WINDOWS_PATH.match(folder) else path
    if not _WINDOWS_PATH.match(joined):
        joined = posixpath.join(folder, path.replace("\\", "/"))
    return joined.replace("\\", "/") if _WINDOWS_PATH.match(joined) else joined


def _common_root(listed: Iterable[str], host: Host) -> str:
    """The folder below which most of the listed paths are those of the workspace's files."""
    own = {os.path.relpath(file, host.root).replace(os.sep, "/").lower() for file in host.files()}
    votes: Counter[str] = Counter()
    for path in map(str.lower, map(posixpath.normpath, listed)):
        slashes = (match.start() for match in re.finditer("/", path))
        votes.update(path[:at] for at in slashes if path[at + 1 :] in own)
    return min(votes, key=lambda root: (-votes[root], len(root), root), default="")


def split(command: str, *, windows: bool) -> list[str]:
    """Raises `ValueError` if a quote is not closed. On Windows a backslash is special only before
    a double quote."""
    if not windows:
        return shlex.split(command)

    def unquoted(match: re.Match[str]) -> str:
        return "\\" * (len(match[1]) // 2) + '"' * (len(match[1]) % 2)

    return [_WINDOWS_QUOTE.sub(unquoted, word) for word in _WINDOWS_ARGUMENT.findall(command)]


def require_plain_spaces(text: str, paths: str) -> None:
    """A no-break space, as in a command that was copied from a web page, joins two options into
    one. It is allowed in quotes, and if the project's `paths` have one. Raises `ValueError`."""
    if _ODD_SPACE.search(text) and not _ODD_SPACE.search(paths):
        unquoted = _QUOTED.sub('""', text)
        if odd := _ODD_SPACE.search(unquoted):
            near = unquoted[max(odd.start() - 20, 0) : odd.start()].rpartition(" ")[2]
            kind = "a no-break space" if odd[0] in "\u00a0\u202f" else "an unusual space"
            raise ValueError(f"there is {kind} (U+{ord(odd[0]):04X}) after `{near}`")

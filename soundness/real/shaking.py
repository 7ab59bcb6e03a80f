"""Removes the C functions that a program never names.

The slicer takes such a function for part of a library, which anybody may call at any time. Nearly
every store then matters, and a slice that keeps everything is no test.
"""

import re
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from slicelens.workspace.workspace import Workspace
from soundness.subject import Subject

_WORD = re.compile(rb"\w+")
_COMMENT = re.compile(rb"/\*.*?\*/", re.DOTALL)
_DEFINE = re.compile(rb"^\s*#\s*define\s+(\w+)((?:\\\n|.)*)", re.MULTILINE)


def without_unused_functions(subject: Subject) -> Subject:
    texts = {
        name: text.encode() for name, text in subject.files.items() if name[-2:] in (".c", ".h")
    }
    with TemporaryDirectory(prefix="real-") as folder, closing(Workspace(folder)) as workspace:
        subject.write(Path(folder))
        paths = {name: str(Path(workspace.root, name)) for name in texts}
        units = {
            name: workspace.lowering(path).frontend.outline(path).units
            for name, path in paths.items()
        }

    mentions: dict[bytes, set[bytes]] = {}
    for name, text in texts.items():
        bodies = [(unit.name.encode(), text[unit.start : unit.end]) for unit in units[name]]
        for defined, body in bodies + _DEFINE.findall(text):
            mentions.setdefault(defined, set()).update(_WORD.findall(_COMMENT.sub(b"", body)))
    used, pending = {b"main"}, [b"main"]
    while pending:
        new = mentions.get(pending.pop(), set()) - used
        used |= new
        pending += new

    for name in texts:
        for unit in sorted(units[name], key=lambda unit: -unit.start):
            text = texts[name]
            if unit.name.encode() not in used and text[unit.end - 1 : unit.end] == b"}":
                texts[name] = text[: unit.start] + text[unit.end :]
    return replace(subject, files={**subject.files, **{n: t.decode() for n, t in texts.items()}})

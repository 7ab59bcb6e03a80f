"""A front end over files in memory, and gcc to compare it with."""

import subprocess
from dataclasses import astuple

from slicelens_grammars.c import LANGUAGE

ROOT = "/project"


class Project:
    """The front end's host."""

    def __init__(self, files, **settings):
        files = {"main.c": files} if isinstance(files, str | bytes) else files
        self.root = ROOT
        self.settings = settings
        self.texts = {}
        self.frontend = None
        for name, text in files.items():
            self.write(name, text)
        self.frontend = LANGUAGE.open(self)

    def files(self):
        inside = (path for path in self.texts if path.startswith(ROOT))
        return sorted(path for path in inside if path.endswith(LANGUAGE.suffixes))

    def read(self, path):
        return self.texts.get(path)

    def write(self, name, text):
        self.texts[_path(name)] = text if isinstance(text, bytes) else text.encode()
        if self.frontend:
            self.frontend.changed(_path(name))

    def translation(self, name="main.c"):
        return self.frontend.translation(_path(name))

    def words(self, name="main.c"):
        return " ".join(self.translation(name).stream.texts)

    def outline(self, name="main.c"):
        return self.frontend.outline(_path(name))

    def keys(self, name="main.c"):
        return {unit.name: unit.key for unit in self.outline(name).units}

    def functions(self, name="main.c"):
        return [
            function
            for unit in self.outline(name).units
            for function in self.frontend.lower(_path(name), unit).functions
        ]

    def everything(self, name="main.c"):
        """All that the front end says about a file, in a form that compares."""
        return self.outline(name), [astuple(function) for function in self.functions(name)]

    def reasons(self, name="main.c"):
        notes = [note for function in self.functions(name) for note in function.approximations]
        return [note.message for note in (*self.outline(name).approximations, *notes)]


def _path(name):
    return name if name.startswith("/") else f"{ROOT}/{name}"


def gcc(source, *arguments):
    command = ["gcc", "-w", "-x", "c", "-", *arguments]
    done = subprocess.run(command, input=source, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr[:1500]
    return done.stdout

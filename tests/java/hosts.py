"""A host whose files are in memory, for driving the front end without a workspace."""

import textwrap
from dataclasses import astuple

from slicelens.ir.language import Dependency
from slicelens_grammars.java import LANGUAGE

ROOT = "/project"


class Project:
    root = ROOT

    def __init__(self, files):
        self.settings = {}
        self.texts = {path_of(name): _encoded(text) for name, text in files.items()}
        self.was_read = set()
        self.frontend = LANGUAGE.open(self)

    def files(self):
        return sorted(self.texts)

    def read(self, path):
        self.was_read.add(name_of(path))
        return self.texts.get(path)

    def write(self, name, text):
        self.texts[path_of(name)] = _encoded(text)
        self.frontend.changed(path_of(name))

    def replace(self, name, old, new):
        text = self.texts[path_of(name)]
        assert old.encode() in text
        self.write(name, text.replace(old.encode(), new.encode()))

    def outline(self, name):
        return self.frontend.outline(path_of(name))

    def keys(self, name):
        return {unit.name: unit.key for unit in self.outline(name).units}

    def fingerprint(self, name, names_only=False):
        return self.frontend.fingerprint(Dependency(path_of(name), names_only))

    def dependencies(self, name, unit):
        """Those of one unit, with paths relative to the project."""
        depends_on = self.lower(name, unit).depends_on
        return {each._replace(path=name_of(each.path)) for each in depends_on}

    def lower(self, name, unit_name):
        (unit,) = (each for each in self.outline(name).units if each.name == unit_name)
        return self.frontend.lower(path_of(name), unit)

    def functions(self, name):
        lowered = (self.frontend.lower(path_of(name), each) for each in self.outline(name).units)
        return [function for each in lowered for function in each.functions]

    def everything(self, name):
        """All that the front end says about a file, in a form that can be compared."""
        outline = self.outline(name)
        lowered = [self.frontend.lower(path_of(name), unit) for unit in outline.units]
        units = [(list(map(astuple, e.functions)), e.types, e.depends_on) for e in lowered]
        return outline, self.fingerprint(name), units

    def afresh(self):
        return Project({name_of(path): text for path, text in self.texts.items()})


def path_of(name):
    return f"{ROOT}/{name}"


def name_of(path):
    return path.removeprefix(f"{ROOT}/")


def _encoded(text):
    return text if isinstance(text, bytes) else textwrap.dedent(text).encode()

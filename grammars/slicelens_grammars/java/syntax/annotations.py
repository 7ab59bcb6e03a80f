"""Reads annotations, and finds their full names from a file's imports alone."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from tree_sitter import Node

from slicelens_grammars.java.syntax.declarations import FileDeclaration
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.text import decode

_STRING = re.compile(r'"((?:[^"\\]|\\.)*)"')


class Annotation(NamedTuple):
    """`@Getter(lazy = true)` has the name `Getter`, as it is written, and the arguments
    `{"lazy": "true"}`. An argument with no name is `value`."""

    name: str
    arguments: Mapping[str, str]
    node: Node

    @property
    def simple_name(self) -> str:
        return self.name.rpartition(".")[2]

    def flag(self, key: str, default: bool = False) -> bool:
        return self.arguments[key] == "true" if key in self.arguments else default

    def strings(self, *keys: str) -> list[str]:
        """The string literals in these arguments, or else in all, without their quotes."""
        texts = (self.arguments.get(key, "") for key in keys or self.arguments)
        return [each for text in texts for each in _STRING.findall(text)]

    def string(self, key: str, default: str = "") -> str:
        return next(iter(self.strings(key)), default)

    def joined(self, key: str) -> str:
        """The value of a concatenation of string literals. Empty if it has any other part."""
        is_literal = not _STRING.sub("", self.arguments.get(key, "")).replace("+", "").strip()
        return "".join(self.strings(key)) if is_literal else ""

    def constant(self, key: str) -> str:
        """`NONE`, for `AccessLevel.NONE`."""
        return self.arguments.get(key, "").rpartition(".")[2].strip()


def annotations_of(declaration: Node, code: bytes) -> list[Annotation]:
    first = declaration.child(0)
    if first is None or first.type != "modifiers" or not first.named_child_count:
        return []

    def text(node: Node) -> str:
        return decode(code[node.start_byte : node.end_byte])

    found = []
    for node in first.named_children:
        if name := node.child_by_field_name("name"):
            listed, arguments = node.child_by_field_name("arguments"), {}
            for each in listed.named_children if listed else ():
                if each.type == "element_value_pair" and not each.has_error:
                    arguments[text(child(each, "key"))] = text(child(each, "value"))
                else:
                    arguments["value"] = text(each)
            found.append(Annotation("".join(text(name).split()), arguments, node))
    return found


def full_names(name: str, file: FileDeclaration) -> list[str]:
    """What the name of a class may stand for: one name if it is imported or qualified, and
    otherwise one for each import that ends in `*`."""
    first, dot, rest = name.partition(".")
    if first in file.imports:
        return [file.imports[first] + dot + rest]
    if dot and first.islower():
        return [name]
    return [f"{package}.{name}" for package in file.wildcard_imports]

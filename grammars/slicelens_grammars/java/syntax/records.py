"""Chooses how each record is lowered. Either way is sound.

As a value, its components stay apart through any depth of calls and loops, but not through memory.
As an object, they stay apart in fields, arrays and collections, but all the records that are made
at one place are one. So a record is an object if it is likely to be stored.
"""

import re
from collections.abc import Iterable, Iterator

from slicelens_grammars.java.syntax.declarations import RECORD, ClassDeclaration
from slicelens_grammars.java.syntax.text import NAME, decode, names_in, without_literals

_TYPE_ARGUMENTS = re.compile(rb"<[\w$\s.,?&<\[\]\x80-\xff]*+>|>\s*+,[\w$\s.,?\x80-\xff]*+>")
_ARRAY_TYPE = re.compile(rb"(?<![\w$])((?>" + NAME + rb"))\s*+(?:\[|\.\.\.)")
_HANDED_OVER = re.compile(
    rb"(?:\.\s*+(?:add|put|push|offer|set|of|asList|singleton)\w*+\s*+\((?:[^();]*?,)?|->)"
    rb"\s*+new\s++(" + NAME + rb")|(?<![\w$])((?>" + NAME + rb"))\s*+::\s*+new\b"
)
"""A new object that goes straight into a collection or a stream, whose type may not be written."""


def mark_stored_records(classes: Iterable[ClassDeclaration], code: bytes, stem: str = "") -> None:
    """Set `stored` on the records among these classes and their members.

    A record that gives the file its name, `stem`, is used elsewhere and so counts as stored.
    """
    everything = list(_with_members(classes))
    records = [each for each in everything if each.kind == RECORD]
    if not records:
        return
    stored = {stem, *_stored_names(without_literals(code))}
    stored.update(name for each in everything if each.kind != RECORD for name in _held_by(each))
    while found := [r for r in records if not r.stored and stored & _known_as(r)]:
        for record in found:
            record.stored = True
            stored.update(_held_by(record))


def _with_members(classes: Iterable[ClassDeclaration]) -> Iterator[ClassDeclaration]:
    for each in classes:
        yield each
        yield from _with_members(each.classes.values())


def _stored_names(code: bytes) -> Iterator[str]:
    for arguments in _TYPE_ARGUMENTS.findall(code):
        yield from names_in(arguments)
    yield from map(decode, _ARRAY_TYPE.findall(code))
    yield from (decode(created or referred) for created, referred in _HANDED_OVER.findall(code))


def _held_by(owner: ClassDeclaration) -> Iterator[str]:
    for field in owner.fields.values():
        yield from names_in(field.type.encode())


def _known_as(record: ClassDeclaration) -> set[str]:
    interfaces = (each.partition("<")[0].rpartition(".")[2] for each in record.interfaces)
    return {record.name, *interfaces}

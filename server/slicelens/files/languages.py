"""Finds the installed languages, through the entry points `slicelens.languages`."""

import os
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from slicelens.ir.language import Language
from slicelens.runtime.errors import InputError


@cache
def language_entry_points() -> tuple[EntryPoint, ...]:
    return tuple(sorted(entry_points(group="slicelens.languages"), key=lambda point: point.name))


@cache
def installed_languages() -> dict[str, Language]:
    languages: list[Language] = [point.load() for point in language_entry_points()]
    return {each.name: each._replace(suffixes=_in_any_case(each)) for each in languages}


def _in_any_case(language: Language) -> tuple[str, ...]:
    """Adds `.JAVA` and `.Java` to `.java`, but not `.C` to `.c`: that is a neighbour's, C++."""
    cases = (case for own in language.suffixes for case in (own, own.upper(), own.title()))
    return tuple(dict.fromkeys(c for c in cases if c not in language.neighbours.suffixes))


@cache
def languages_by_suffix() -> dict[str, Language]:
    languages = installed_languages().values()
    return {suffix: language for language in languages for suffix in language.suffixes}


@cache
def suffixes_of_interest() -> tuple[str, ...]:
    """Those of the files that are analysed, and of those that are only read for names."""
    languages = installed_languages().values()
    return tuple(s for each in languages for s in each.suffixes + each.neighbours.suffixes)


def find_language(path: str) -> Language | None:
    return languages_by_suffix().get(os.path.splitext(path)[1])


def language_of(path: str) -> Language:
    language = find_language(path)
    if language is None:
        known = ", ".join(languages_by_suffix())
        raise InputError(f"{path}: unknown language; the known suffixes are {known}")
    return language

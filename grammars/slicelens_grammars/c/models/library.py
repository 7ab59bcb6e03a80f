"""Finds the model of a C function, in the project's settings or in the bundled data."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Final, NamedTuple

from slicelens.ir import models
from slicelens.ir.builder import Builder
from slicelens.ir.details import GLOBAL, UNBOUNDED, Cell, Place, Tokens
from slicelens.ir.language import SettingsError
from slicelens.ir.models import PLAIN, Argument, Dialect, Model, ModelError, Site
from slicelens_grammars.c.models import formats
from slicelens_grammars.c.models.variants import VARIANTS

_HEAD: Final = re.compile(
    r"\s*(?P<result>(?:\w+[\s*]+)*)(?P<names>\w+(?:\|\w+)*)\s*(?:\((?P<parameters>[^()]*)\))?\s*"
)
_PARAMETER: Final = re.compile(r"(?:\w+[\s*]+)*(?:\.\.\.)?(\w+)(?:\[\w*\])*|\.\.\.")
_COMPILER_AFFIXES: Final = re.compile(r"^__(?:builtin_|isoc99_|isoc23_)|_unlocked$|(?<=[a-z])64$")
_EXPECTED_SIGNATURE: Final = "expected a signature such as 'char *name(target, ...rest)'"
_NUMERIC_WORDS: Final = frozenset(
    {"void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "size_t"}
)


class _Rule(NamedTuple):
    """The definitions that are emitted around every model of a table."""

    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    precisions: bool = False
    """`double sin` stands for `float sinf` and `long double sinl` too."""


# By the name of a table in the data files. A function belongs in `models` unless its manual page
# allows another. docs/models.md gives the reasons.
_RULES: Final = {
    "models": _Rule(("uses_process_state",), ("error",)),
    "output": _Rule(("uses_process_state",), ("error",)),
    "console": _Rule((), ("console_error",)),
    "rarely_failing": _Rule((), ("rare_error",)),
    "arithmetic": _Rule(("uses_rounding",), ("error", "raised"), precisions=True),
    "exact_arithmetic": _Rule((), ("raised",), precisions=True),
    "self_contained": _Rule(),
}
_PRECISIONS: Final = {"f": "float", "l": "long double"}
CONSOLE: Final = "the console"
"""The `Argument.constant` of `stdout` and `stderr`."""

# State that programs name as variables, with its size in bits.
_VARIABLES: Final = {
    "errno": 32,
    "environ": 64,
    "optarg": 64,
    "optind": 32,
    "opterr": 32,
    "optopt": 32,
    "timezone": 64,
    "daylight": 32,
    "tzname": 128,
    "signgam": 32,
    "h_errno": 32,
    "error_message_count": 32,
    "error_one_per_line": 32,
    "error_print_progname": 64,
    "program_invocation_name": 64,
    "program_invocation_short_name": 64,
    "__progname": 64,
}
# Other state that unknown code may use as well.
_SHARED_STATE: Final = ("stdin", "files", "rand", "variables", "identity", "settings")
# Of both kinds, what unknown code hands out no pointer to.
_NEVER_POINTED_TO: Final = ("errno", "timezone", "daylight", "rand", "identity", "settings")


class LibraryFunction(NamedTuple):
    """A function with a model: one line of a `[models]` table, parsed. See docs/models.md."""

    name: str
    result: str
    """The result's type as C text, such as `char *`, `size_t` or `struct tm *`; "" if not given."""
    model: Model
    from_settings: bool = False
    """The user wrote it, so it stands even for a function that the workspace defines."""
    table: str = "self_contained"
    """A key of `_RULES`. A user's model has no effects but those that it states."""

    @property
    def pointer(self) -> bool:
        return "*" in self.result


class _Entry(NamedTuple):
    result: str
    parameters: str | None
    effects: str
    table: str = "self_contained"


class Library:
    """The models of one workspace. Raises `SettingsError` if one of the user's is wrong."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._from_settings: dict[str, LibraryFunction] = {}
        table = settings.get("models", {})
        if not isinstance(table, Mapping):
            raise SettingsError("slicelens.toml: c.models must be a table")
        for head, effects in table.items():
            try:
                for name, entry in _entries(head, effects).items():
                    self._from_settings[name] = _users_function(name, entry)
            except ModelError as error:
                raise SettingsError(f"slicelens.toml: [c.models] {head!r}: {error}") from None

    def function(self, name: str) -> LibraryFunction | None:
        """Also knows a function by its `__builtin_`, `_unlocked` and `64` names."""
        return (
            self._from_settings.get(name)
            or _bundled(name)
            or _bundled(_COMPILER_AFFIXES.sub("", name))
        )

    def variable(self, builder: Builder, name: str, tokens: Tokens) -> int | None:
        """The value of `stdin`, `stdout` or `stderr`, or None for any other name."""
        entry = _data()[0].get(name)
        if entry is None or entry.parameters is not None:
            return None
        return models.apply(builder, dialect(), _function(name, entry, {}).model, Site((), tokens))

    def name_variable(self, builder: Builder, name: str, tokens: Tokens) -> None:
        """Emit what follows from the program using a library's variable by name."""
        if name in _VARIABLES and f"named_{name}" in dialect().definitions:
            emit(builder, f"named_{name}", (), tokens)

    def apply(self, builder: Builder, function: LibraryFunction, site: Site) -> int:
        """Emit the call's effects and return its result. Too few or many arguments do no harm."""
        function = _variant(function, site.arguments)
        rule, definitions = _rule(function, site.arguments), dialect().definitions
        uses = () if function.from_settings else formats.uses(function.model, site.arguments)
        before = [definitions[name] for name in (*rule.before, *uses)]
        after = [definitions[name] for name in rule.after]
        result = models.apply(builder, dialect(), function.model, site, before=before, after=after)
        for effect, targets in formats.writes(
            function.model, site.arguments, function.from_settings
        ):
            emit(builder, effect, (Argument(result, PLAIN), *targets), site.tokens)
        return result


def emit(builder: Builder, definition: str, arguments: Sequence[Argument], tokens: Tokens) -> int:
    """Emit one of the bundled `[definitions]`. Returns a number computed from what it reads."""
    site = Site(arguments, tokens, pointer=False)
    return models.apply(builder, dialect(), dialect().definitions[definition], site)


def _variant(function: LibraryFunction, arguments: Sequence[Argument]) -> LibraryFunction:
    for position, applies, name in (
        () if function.from_settings else VARIANTS.get(function.name, ())
    ):
        if position < len(arguments) and applies(arguments[position].constant):
            return _variant(_bundled(name) or function, arguments)
    return function


def _rule(function: LibraryFunction, arguments: Sequence[Argument]) -> _Rule:
    if function.table == "output":
        named = dict(zip(function.model.parameters, arguments, strict=False))
        if "stream" in named and named["stream"].constant == CONSOLE:
            return _RULES["console"]
    return _RULES[function.table]


@cache
def dialect() -> Dialect:
    return Dialect(
        contents=Cell(size=UNBOUNDED, exact=False),
        fields={},
        definitions=models.parse_definitions(lambda: _data()[1]),
        lineage=lambda name: (name,),
        state=_state,
        owners={},
        root_exception="longjmp",
        state_sizes=_VARIABLES,
    )


def _state(name: str) -> Place:
    if name in _VARIABLES:
        return Place(name, GLOBAL, by_name=name in _NEVER_POINTED_TO)
    by_name = name in _NEVER_POINTED_TO
    return Place(f"@{name}", GLOBAL, constant=name not in _SHARED_STATE, by_name=by_name)


def bundled_names() -> list[str]:
    return list(_data()[0])


@cache
def _bundled(name: str) -> LibraryFunction | None:
    entry = _data()[0].get(name)
    if entry is None or entry.parameters is None:
        return None
    return _function(name, entry, dialect().definitions)


@cache
def _data() -> tuple[dict[str, _Entry], dict[str, str]]:
    import tomllib

    entries: dict[str, _Entry] = {}
    definitions: dict[str, str] = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        document = tomllib.loads(path.read_text(encoding="utf-8"))
        definitions |= document.pop("definitions", {})
        for table in document:
            for head, effects in document[table].items():
                for name, entry in _entries(head, effects, table).items():
                    assert name not in entries, f"{name} has two models"
                    entries[name] = entry
                    for suffix, kind in _PRECISIONS.items() if _RULES[table].precisions else ():
                        result = entry.result.replace("double", kind)
                        entries[name + suffix] = entry._replace(result=result)
    return entries, definitions


def _entries(head: str, effects: object, table: str = "self_contained") -> dict[str, _Entry]:
    match = _HEAD.fullmatch(head)
    if match is None:
        raise ModelError(_EXPECTED_SIGNATURE)
    if not isinstance(effects, str):
        raise ModelError("the effects must be a string")
    entry = _Entry(match["result"].strip(), match["parameters"], effects, table)
    return dict.fromkeys(match["names"].split("|"), entry)


def _users_function(name: str, entry: _Entry) -> LibraryFunction:
    """A model from the settings. It cannot use the bundled `[definitions]`, which may change."""
    if entry.parameters is None:
        raise ModelError(_EXPECTED_SIGNATURE)
    function = _function(name, entry, {})._replace(from_settings=True)
    if function.pointer or _NUMERIC_WORDS.issuperset(entry.result.split()):
        return function
    return function._replace(result="")  # A typedef may hide a pointer: the prototype decides.


def _function(name: str, entry: _Entry, definitions: Mapping[str, Model]) -> LibraryFunction:
    text = (entry.parameters or "").strip()
    parameters = [] if text in ("", "void") else [part.strip() for part in text.split(",")]
    names = []
    for position, parameter in enumerate(parameters, 1):
        match = _PARAMETER.fullmatch(parameter)
        if match is None or ("..." in parameter and position < len(parameters)):
            raise ModelError(f"cannot read the parameter {parameter!r}")
        names.append(match[1] or "")
    model = models.parse(entry.effects, names, definitions, variadic="..." in text)
    return LibraryFunction(name, entry.result, model, table=entry.table)

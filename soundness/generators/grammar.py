"""Reads the grammars, which are data: one folder of `.grammar` files a language.

A section begins with `== SYMBOL OPTION...`. Each rule in it begins in the first column and goes on
over the indented lines below. `-- ` begins a comment line. The options:

    feature=a,b    the rules are used only when these features are all on
    needs=a,b      ... and only in these contexts
    weight=N       of the section, shared among its rules
    deep           the rules lead back to their symbol, so they grow rarer with depth
    local, global  a rule declares `$self`, and the symbol stands for such a name, old or new
    frame          a rule is a function: it has its own `$locals` and starts with no context
    helper         a rule is fixed text, put in the programs that use the first name it defines

The holes in a rule:

    $e             a symbol. `$e1` is the same text each time it stands in the rule
    $l_x, $g_x     a local or a global `x`;  `$new_x` is a parameter that serves as one
    $id, $tag      a fresh name; the number of a fresh criterion
    $used          a place `$v` that the program has already named
    $block:loop    statements, in the context `loop`. `:out=id1` also gives `$out` a value there

An operator or constant that keeps the program defined and finite is written without spaces, as in
`a[$e&3]` and `depth-1`. The mutation check leaves those alone.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

HOLE = re.compile(
    r"\$(?P<key>(?:(?P<where>l|g|new)_)?(?P<symbol>[a-z_]+)(?P<bound>\d)?)"
    r"(?P<contexts>(?::[a-z]+(?:=\w+)?)*)"
)
_TYPE = re.compile(
    r"(?:abstract |public )?(?:struct|union|class|interface|record|enum) (\w+)"
    r"(?: \{| ext| impl|[(<])"
)
_TYPEDEF = re.compile(r"typedef .*?(\w+)(?:\)\(.*)?;$")
_FUNCTION_OR_VARIABLE = re.compile(r"(\w+)(?:\(|(?:\[\d+\])? =)")
_WORD = re.compile(r"\w+")


class Rule(NamedTuple):
    text: str
    weight: float
    features: frozenset[str]
    needs: frozenset[str]
    flags: frozenset[str]
    symbols: tuple[str, ...]


@dataclass
class Grammar:
    rules: dict[str, list[Rule]] = field(default_factory=dict)
    helpers: dict[str, str] = field(default_factory=dict)
    features: set[str] = field(default_factory=set)
    storage: dict[str, set[str]] = field(default_factory=dict)
    """For each symbol that stands for a name: `local`, `global` or both."""
    nesting: set[str] = field(default_factory=lambda: {"block"})
    """The symbols that can lead to more statements."""

    def helpers_used_by(self, text: str) -> list[str]:
        """A helper uses only those before it, so one pass from the end finds them all."""
        words = set(_WORD.findall(text))
        used = []
        for name, helper in reversed(self.helpers.items()):
            if name in words:
                used.append(helper)
                words.update(_WORD.findall(helper))
        return used[::-1]


@cache
def load_grammar(language: str) -> Grammar:
    paths = sorted((Path(__file__).parent / language).glob("*.grammar"))
    if not paths:
        raise ValueError(f"no generator for {language!r}")
    grammar = Grammar()
    for path in paths:
        for header, texts in _sections(path.read_text(encoding="utf-8")):
            _add_section(grammar, header, texts)
    while more := [
        symbol
        for symbol, rules in grammar.rules.items()
        if symbol not in grammar.nesting
        and any(grammar.nesting.intersection(rule.symbols) for rule in rules)
    ]:
        grammar.nesting.update(more)
    return grammar


def _sections(source: str) -> Iterator[tuple[str, list[str]]]:
    for section in re.split(r"^== ", re.sub(r"(?m)^-- .*\n", "", source), flags=re.M)[1:]:
        header, _, body = section.partition("\n")
        yield header, re.split(r"\n+(?=\S)", body.strip())


def _add_section(grammar: Grammar, header: str, texts: list[str]) -> None:
    symbol, *words = header.split()
    if symbol == "helper":
        grammar.helpers.update((defined_name(text), text) for text in texts)
        return
    options = dict(word.split("=") for word in words if "=" in word)
    flags = frozenset(word for word in words if "=" not in word)
    features, needs = (
        frozenset(_WORD.findall(options.get(name, ""))) for name in ("feature", "needs")
    )
    grammar.features |= features
    if storage := flags & {"local", "global"}:
        grammar.storage.setdefault(symbol, set()).update(storage)
    weight = float(options.get("weight", 1)) / len(texts)
    for text in texts:
        symbols = tuple(hole["symbol"] for hole in HOLE.finditer(text))
        rule = Rule(text, weight, features, needs, flags, symbols)
        grammar.rules.setdefault(symbol, []).append(rule)


def defined_name(helper: str) -> str:
    first_line = helper.partition("\n")[0]
    found = _TYPE.match(first_line) or _TYPEDEF.match(first_line)
    found = found or _FUNCTION_OR_VARIABLE.search(first_line)
    if not found:
        raise ValueError(f"cannot tell what this helper defines: {first_line}")
    return found[1]

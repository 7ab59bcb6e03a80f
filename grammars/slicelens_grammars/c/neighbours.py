"""How code that is linked with C, but is not analysed, names C's functions and variables."""

import os
import re
from collections.abc import Set

from slicelens.ir.language import ALWAYS, Neighbours, Outline
from slicelens_grammars.words import words_in

_CPLUSPLUS = (".cc", ".cpp", ".cxx", ".c++", ".C", ".cppm", ".ixx", ".ino", ".cu")
_CPLUSPLUS_HEADERS = (".hh", ".hpp", ".hxx", ".h++", ".inl", ".ipp", ".tcc", ".tpp", ".cuh")
_OBJECTIVE_C = (".m", ".mm")
_ASSEMBLY = (".s", ".S", ".sx", ".asm", ".nasm")
_GRAMMARS = (".y", ".yy", ".ypp", ".l", ".ll", ".lpp", ".lex", ".re", ".rl")
_WITH_C_INTERFACES = (".rs", ".go", ".zig", ".swift", ".pyx")

_CALLED_BY_GENERATED_PARSERS = ("lex", "error", "wrap")
_PARSER_PREFIX = rb"""prefix[\s=]*["{]\s*(\w+)"""
_DEFINE = rb"#[ \t]*define[ \t]+([\w\x80-\xff]+)((?:[^\n\\]++|\\[ \t\r]*\n|\\)*+)"


def names_in(path: str, text: bytes) -> set[str]:
    """Besides whole names, `lib_*` for the pasted `lib_##name`, and `*_init` for `name##_init`."""
    if path.endswith(".go"):  # Go can only reach C as `C.name`.
        return words_in(b" ".join(re.findall(rb"\bC\.(\w+)", text)))
    names = words_in(text)
    if b"##" in text:
        names.update(f"{part.decode()}*" for part in re.findall(rb"\b(\w+_)[ \t]*##", text))
        names.update(f"*{part.decode()}" for part in re.findall(rb"##[ \t]*(_\w+)", text))
    if path.endswith(_ASSEMBLY):
        # macOS and 32-bit Windows put an underscore before each name of C.
        names.update([name[1:] for name in names if name.startswith("_")])
    if path.endswith(_GRAMMARS):
        prefixes = ["yy", *map(bytes.decode, re.findall(_PARSER_PREFIX, text))]
        names.update(prefix + name for prefix in prefixes for name in _CALLED_BY_GENERATED_PARSERS)
    return names


def aliases_in(path: str, text: bytes, outline: Outline) -> dict[str, set[str]]:
    """A header's macros and inline functions are compiled into the files that use them. So is the
    code that it has for them alone, under `#ifdef __cplusplus`."""
    if not path.endswith((".h", ".H")):
        return {}
    pieces = [(name.decode(errors="replace"), body) for name, body in re.findall(_DEFINE, text)]
    pieces += [(unit.name, text[unit.start : unit.end]) for unit in outline.units]
    switched_off = (text[start:end] for start, end in outline.inactive)
    pieces += [(ALWAYS, piece) for piece in switched_off if b"{" in piece]
    aliases: dict[str, set[str]] = {}
    for name, piece in pieces:
        aliases.setdefault(name, set()).update(names_in(path, piece))
    return aliases


def origins_of(text: bytes) -> set[str]:
    """Generators cite their input in `#line` directives."""
    cited = set(re.findall(rb'#line \d+ "(?:[^"\n]*/)?([^"\n/]+)"', text))
    return {name for name in map(os.fsdecode, cited) if name.endswith(_GRAMMARS)}


def is_named(symbol: str, names: Set[str]) -> bool:
    if ":" in symbol:  # It is static, as in `cart.c:total`.
        return False
    return all(part in names for part in symbol.split("$")) or any(
        f"{symbol[: at + 1]}*" in names or f"*{symbol[at:]}" in names
        for at, character in enumerate(symbol)
        if character == "_"
    )


NEIGHBOURS = Neighbours(
    _CPLUSPLUS + _CPLUSPLUS_HEADERS + _OBJECTIVE_C + _ASSEMBLY + _GRAMMARS + _WITH_C_INTERFACES,
    names_in,
    is_named,
    aliases_in,
    origins_of,
)

"""What the arguments of a compile command mean to the preprocessor, as gcc reads them."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Final, NamedTuple

from slicelens_grammars.c.preprocessor import platform
from slicelens_grammars.c.preprocessor.headers import SearchPath

INCLUDE_MACROS: Final = "__include_macros"
"""The directive for `-imacros`, under the name that clang gives it."""

_WITH_VALUE: Final = ("-D", "-U", "-I", "-iquote", "-isystem", "-idirafter", "-include", "-imacros")
_WITH_OTHER_VALUE: Final = (
    *("-o", "-x", "-MF", "-MT", "-MQ", "-Xlinker", "-Xassembler", "-include-pch", "-isysroot"),
)
_LONG_SPELLINGS: Final = {
    "--define-macro": "-D",
    "--undefine-macro": "-U",
    "--include-directory": "-I",
    "--include-directory-after": "-idirafter",
    "--include": "-include",
    "--imacros": "-imacros",
    "--std": "-std=",
    "--target": "-target",
}
_MICROSOFT_SPELLINGS: Final = {
    "D": "-D",
    "U": "-U",
    "I": "-I",
    "FI": "-include",
    "external:I": "-isystem",
    "imsvc": "-isystem",
    "std:": "-std=",
}
_VERSIONS: Final = {
    "": "89 90 1990",
    "199409L": "199409",
    "199901L": "99 9x 1999 199x",
    "201112L": "11 1x 2011",
    "201710L": "17 18 2017 2018",
    "202000L": "2x",
    "202311L": "23 2024 latest",
    "202500L": "2y",
}
_STANDARD: Final = re.compile(r"(c|gnu|iso9899:)(\w+)")
_SWITCHED_ON: Final = {
    "-pthread": "_REENTRANT=1",
    "-fopenmp": "_OPENMP=201511 _REENTRANT=1",
}
_PUT_IN_DOUBT: Final = {
    r"-f(no-)?(un)?signed-char|/J$": "__CHAR_UNSIGNED__",
    r"-Ofast|-f(fast|finite|no)-math": "__FAST_MATH__ __FINITE_MATH_ONLY__ __NO_MATH_ERRNO__",
    r"-f(no-)?(pic|PIC|pie|PIE)$": "__PIC__ __pic__ __PIE__ __pie__",
    r"-ffreestanding": "__STDC_HOSTED__",
    r"-fsanitize=": "__SANITIZE_ADDRESS__ __SANITIZE_THREAD__",
    r"-f(no-)?gnu89-inline": "__GNUC_GNU_INLINE__ __GNUC_STDC_INLINE__",
    r"-fno-inline$": "__NO_INLINE__",
    r"-fexceptions": "__EXCEPTIONS",
    r"-fstack-protector": "__SSP__ __SSP_ALL__ __SSP_STRONG__",
    r"-fcf-protection": "__CET__",
    r"-mno-(sse|mmx)|-mgeneral-regs-only": "__MMX__ __SSE__ __SSE2__",
}
"""Options whose effect on some of the compiler's macros is not worked out."""
_OF_CLANG: Final = ("__clang__", "__clang_major__", "__clang_minor__", "__llvm__", "__GNUC_MINOR__")
_OTHER_TARGET: Final = re.compile(
    r"-(m16|m32|mx32|undef|arch|mthumb|mcpu=.*|mmcu=.*|march=(arm|rv).*)"
)
_CROSS_COMPILER: Final = re.compile(r"(.+-.+)-(?:gcc|cc|clang|[gc]\+\+)(?:-[\d.]+)?(?:-\w+)?")
_OWN_TARGET: Final = re.compile(r"x86_64-(\w+-)?linux(-gnu)?")
_MICROSOFT_COMPILERS: Final = ("cl", "clang-cl", "icl", "icx-cl")
_LAUNCHERS: Final = ("ccache", "sccache", "distcc", "icecc")


class Flags(NamedTuple):
    """The compiler flags of one file, as the preprocessor takes them.

    `-DN=2 -Iinclude` gives the definitions `#define N 2` and one absolute include path.
    """

    definitions: str = ""
    """Directives that come before the file."""
    forced_includes: str = ""
    """Directives that come after those."""
    folder: str = ""
    """Where the forced includes are looked for first."""
    search_path: SearchPath = SearchPath()
    unknown: tuple[str, ...] = ()
    """The names that conditions may find defined or not, and with any value."""
    harmless_headers: tuple[str, ...] = ()
    """The missing headers that decide no condition."""
    is_foreign: bool = False
    """The target is not x86-64 Linux."""


def compiler_of(arguments: Sequence[str]) -> str:
    """Its name without folder or suffix: `cl` for `ccache C:/bin/CL.EXE`."""
    names = (re.split(r"[/\\]", each)[-1].lower().removesuffix(".exe") for each in arguments)
    return next((name for name in names if name not in _LAUNCHERS), "")


def takes_slashes(arguments: Sequence[str]) -> bool:
    """Whether `/DN` in this command is an option, and not a path."""
    return compiler_of(arguments) in _MICROSOFT_COMPILERS or "--driver-mode=cl" in arguments


def interpret(
    arguments: Sequence[str],
    locate: Callable[[str], str],
    compiler: str = "",
    slashes: bool = False,
) -> Flags:
    """`locate` makes a path of the command absolute."""
    options = list(_options(arguments, slashes))

    def values(wanted: str) -> list[str]:
        return [value for option, value in options if option == wanted]

    def folders(option: str) -> list[str]:
        return list(dict.fromkeys(map(locate, values(option))))

    others = values("")
    standard = next((each for each in values("-std=")[::-1] if "++" not in each), "gnu17")
    lines, unknown = _standard(standard)
    lines += _optimisation(next((each for each in others[::-1] if each[:2] == "-O"), "-O0"))
    lines += [_define(text) for each in others for text in _SWITCHED_ON.get(each, "").split()]
    cross = _CROSS_COMPILER.fullmatch(compiler)
    target = [cross[1] if cross else "", *values("-target")][-1]
    is_windows = compiler in _MICROSOFT_COMPILERS or "mingw" in target or "windows" in target
    lines += [_define("_WIN32")] * is_windows
    for option, value in options:
        if option in ("-D", "-U"):
            lines.append(_define(value) if option == "-D" else f"#undef {value}")
    for pattern, names in _PUT_IN_DOUBT.items():
        unknown += names.split() if any(map(re.compile(pattern).match, others)) else ()
    unknown += _OF_CLANG if "clang" in compiler else ()
    if any(each[:2] == "-m" and each not in ("-m64", "-march=x86-64") for each in others):
        unknown += platform.table().instruction_sets
    forced = [f'#{INCLUDE_MACROS} "{name}"' for name in values("-imacros")]
    forced += [f'#include "{name}"' for name in values("-include")]
    # A system folder keeps its place among those, even if an earlier option names it too.
    system, after = folders("-isystem"), folders("-idirafter")
    quoted, angled = (
        [each for each in folders(option) if each not in system + after]
        for option in ("-iquote", "-I")
    )
    return Flags(
        _text_of(lines),
        _text_of(forced),
        locate("."),
        SearchPath(tuple(quoted), (*angled, *system), tuple(f for f in after if f not in system)),
        tuple(unknown),
        is_foreign=is_windows
        or bool(target and not _OWN_TARGET.fullmatch(target))
        or any(map(_OTHER_TARGET.fullmatch, others)),
    )


def _options(arguments: Sequence[str], slashes: bool) -> Iterator[tuple[str, str]]:
    """Each option in its usual spelling, with its value. Any other argument is the value of "".
    What is handed straight to the preprocessor comes last."""
    handed_on: list[str] = []
    remaining = iter(arguments)
    for argument in remaining:
        name, _, value = argument.partition("=")
        option = _LONG_SPELLINGS.get(name, "")
        if argument.startswith("-Wp,"):
            handed_on += argument.split(",")[1:]
        elif argument in ("-Xpreprocessor", "-Xclang"):
            handed_on.append(next(remaining, ""))
        elif argument in _WITH_OTHER_VALUE:
            next(remaining, "")
        elif argument in ("-ansi", "--ansi"):
            yield "-std=", "c90"
        else:
            if not option:
                option, value = _split_option(argument, slashes)
            if option == "-D" and slashes and "=" not in value:
                value = value.replace("#", "=", 1)
            yield option, (value.strip() or next(remaining, "") if option else value)
    if handed_on:
        yield from _options(handed_on, False)


def _split_option(argument: str, slashes: bool) -> tuple[str, str]:
    for option in (*_WITH_VALUE, "-std=", "-target"):
        if argument.startswith(option):
            return option, argument[len(option) :]
    for spelling, option in _MICROSOFT_SPELLINGS.items():
        if slashes and argument.startswith((f"/{spelling}", f"-{spelling}")):
            return option, argument[len(spelling) + 1 :]
    return "", argument


def _standard(name: str) -> tuple[list[str], list[str]]:
    """The directives for `-std=name`, and the macros that it leaves unknown."""
    match = _STANDARD.fullmatch(name)
    version = next((v for v, own in _VERSIONS.items() if match and match[2] in own.split()), None)
    lines = []
    if not name.startswith("gnu"):
        lines += ["#define __STRICT_ANSI__ 1", "#undef linux", "#undef unix"]
    if version is None:
        return lines, ["__STDC_VERSION__"]
    if version != "201710L":
        lines.append(
            f"#define __STDC_VERSION__ {version}" if version else "#undef __STDC_VERSION__"
        )
    if version < "199901L":
        lines += ["#undef __GNUC_STDC_INLINE__", "#define __GNUC_GNU_INLINE__ 1"]
    return lines, []


def _optimisation(option: str) -> list[str]:
    if option == "-O0":
        return []
    for_size = [_define("__OPTIMIZE_SIZE__")] * (option in ("-Os", "-Oz"))
    return [_define("__OPTIMIZE__"), "#undef __NO_INLINE__", *for_size]


def _define(text: str) -> str:
    name, equals, body = text.partition("=")
    return f"#define {name} {body if equals else 1}"


def _text_of(directives: Sequence[str]) -> str:
    """A blank line follows each, in case it ends in a backslash."""
    return "".join(" ".join(directive.splitlines()) + "\n\n" for directive in directives)

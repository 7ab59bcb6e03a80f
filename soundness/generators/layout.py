"""Puts a program's declarations, each after those that it uses, into one file or several."""

import re
from collections.abc import Callable

_C_HEADERS = {
    "errno.h": r"errno",
    "setjmp.h": r"jmp_buf",
    "stdarg.h": r"va_list",
    "stddef.h": r"offsetof",
    "stdint.h": r"uintptr_t",
    "stdio.h": r"printf",
    "stdlib.h": r"atoi",
    "string.h": r"mem[a-z]+|str(?!uct)[a-z]+",
}
_JAVA_PACKAGES = {
    "java.io": r"String(Writer|Reader)|PrintWriter|ByteArray\w+",
    "java.util": r"\w*(List|Map|Set|Deque)|Arrays|Collections|Optional|Objects|Iterator"
    r"|Random|Scanner|PriorityQueue",
    "java.util.concurrent": r"Callable|Executor\w*|FutureTask|CompletableFuture",
    "java.util.concurrent.atomic": r"Atomic\w+",
    "java.util.function": r"\w*(Operator|Supplier|Consumer|Function|Predicate)",
    "java.util.stream": r"\w*Stream|Collectors",
}
_C_TYPE_OR_MACRO = re.compile(r"#|typedef|(struct|union|enum) \w+ \{")


def _c_files(declarations: list[str], several: bool) -> dict[str, str]:
    includes = [f"#include <{header}>" for header in _needed(_C_HEADERS, declarations)]
    types = [text for text in declarations if _C_TYPE_OR_MACRO.match(text)]
    *others, main = (text for text in declarations if text not in types)
    if not several:
        return {"main.c": _indent([*includes, *types, *(f"static {t}" for t in others), main])}
    prototypes = [_c_prototype(text) for text in others]
    include = '#include "shared.h"'
    return {
        "shared.h": _indent(
            ["#ifndef SHARED_H", "#define SHARED_H", *includes, *types, *prototypes, "#endif"]
        ),
        "other.c": _indent([include, *others[::2]]),
        "main.c": _indent([include, *others[1::2], main]),
    }


def _c_prototype(definition: str) -> str:
    first_line = definition.partition("\n")[0]
    if first_line.endswith("; {"):  # An old-style definition.
        return first_line.partition("(")[0] + "();"
    if first_line.endswith(") {"):
        return first_line.removesuffix(" {") + ";"
    return f"extern {first_line.partition(' = ')[0].removesuffix(';')};"


def _java_files(declarations: list[str], several: bool) -> dict[str, str]:
    imports = [f"import {package}.*;" for package in _needed(_JAVA_PACKAGES, declarations)]
    members = [f"static {text}" for text in declarations]
    if not several:
        return {"Main.java": _indent([*imports, "public class Main {", *members, "}"])}
    half = len(members) // 2
    head = ["package app;", *imports]
    main = ["import static app.Library.*;", "public class Main {", *members[half:], "}"]
    return {
        "app/Library.java": _indent([*head, "class Library {", *members[:half], "}"]),
        "app/Main.java": _indent([*head, *main]),
    }


def _needed(patterns: dict[str, str], declarations: list[str]) -> list[str]:
    text = "\n".join(declarations)
    return [name for name, pattern in patterns.items() if re.search(rf"\b({pattern})\b", text)]


def _indent(pieces: list[str]) -> str:
    lines = []
    depth = 0
    for line in filter(None, map(str.strip, "\n".join(pieces).split("\n"))):
        lines.append("  " * (depth - line.startswith("}")) + line)
        depth += line.count("{") - line.count("}")
    return "\n".join(lines) + "\n"


LAYOUTS: dict[str, Callable[[list[str], bool], dict[str, str]]] = {
    "c": _c_files,
    "java": _java_files,
}

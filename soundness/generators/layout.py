"""Puts a program's declarations, each after those that it uses, into one file or several.

The last declaration is `main`, unless the last few are the exports of a library.
"""

import re
from collections.abc import Callable

_C_HEADERS = {
    "<errno.h>": r"errno",
    "<setjmp.h>": r"jmp_buf",
    "<stdarg.h>": r"va_list",
    "<stddef.h>": r"offsetof",
    "<stdint.h>": r"uintptr_t",
    "<stdio.h>": r"(sn)?printf|sscanf",
    "<stdlib.h>": r"atoi|exit|abs|s?rand|qsort|bsearch|[mc]alloc|realloc|free|strtou?l|NULL|size_t",
    "<string.h>": r"mem[a-z]+|str(?!uct|ing)[a-z]+",
    '"vendor.h"': r"vendor_\w+",
}
_JAVA_PACKAGES = {
    "java.io": r"String(Writer|Reader)|PrintWriter|ByteArray\w+",
    "java.util": r"\w*(List|Map|Set|Deque)|Arrays|Collections|Optional|Objects|Iterator"
    r"|Random|Scanner|PriorityQueue",
    "java.util.concurrent": r"Callable|Executor\w*|FutureTask|CompletableFuture",
    "java.util.concurrent.atomic": r"Atomic\w+",
    "java.util.function": r"\w*(Operator|Supplier|Consumer|Function|Predicate)",
    "java.util.stream": r"\w*Stream|Collectors",
    "vendor": r"Vendor\w+",
}
_C_TYPE_OR_MACRO = re.compile(r"#|typedef|(struct|union|enum) \w+ \{")
_C_EXPORTED = re.compile(r"[\w *]+\bexported_")


def _c_files(declarations: list[str], several: bool, exports: int) -> dict[str, str]:
    includes = c_includes(declarations)
    types = [text for text in declarations if _C_TYPE_OR_MACRO.match(text)]
    definitions = [text for text in declarations if text not in types]
    others, public = definitions[: -(exports or 1)], definitions[-(exports or 1) :]
    name = "library.c" if exports else "main.c"
    if not several:
        others = [text if _C_EXPORTED.match(text) else f"static {text}" for text in others]
        return {name: indent([*includes, *types, *others, *public])}
    prototypes = [c_prototype(text) for text in others]
    include = '#include "shared.h"'
    return {
        "shared.h": indent(
            ["#ifndef SHARED_H", "#define SHARED_H", *includes, *types, *prototypes, "#endif"]
        ),
        "other.c": indent([include, *others[::2]]),
        name: indent([include, *others[1::2], *public]),
    }


def c_includes(declarations: list[str]) -> list[str]:
    return [f"#include {header}" for header in _needed(_C_HEADERS, declarations)]


def c_prototype(definition: str) -> str:
    first_line = definition.partition("\n")[0]
    if first_line.endswith("; {"):  # An old-style definition.
        return first_line.partition("(")[0] + "();"
    if first_line.endswith(") {"):
        return first_line.removesuffix(" {") + ";"
    return f"extern {first_line.partition(' = ')[0].removesuffix(';')};"


def _java_files(declarations: list[str], several: bool, exports: int) -> dict[str, str]:
    imports = java_imports(declarations)
    members = [f"static {text}" for text in declarations]
    head = ["package app;", *imports]
    name = "Api" if exports else "Main"
    if not several and (exports or "import vendor.*;" in imports):
        return {f"app/{name}.java": indent([*head, f"public class {name} {{", *members, "}"])}
    if not several:
        return {"Main.java": indent([*imports, "public class Main {", *members, "}"])}
    half = min(len(members) // 2, len(members) - exports)
    main = ["import static app.Library.*;", f"public class {name} {{", *members[half:], "}"]
    access = "public " * any(text.startswith("public") for text in declarations[:half])
    return {
        "app/Library.java": indent([*head, f"{access}class Library {{", *members[:half], "}"]),
        f"app/{name}.java": indent([*head, *main]),
    }


def java_imports(declarations: list[str]) -> list[str]:
    return [f"import {package}.*;" for package in _needed(_JAVA_PACKAGES, declarations)]


def _needed(patterns: dict[str, str], declarations: list[str]) -> list[str]:
    text = "\n".join(declarations)
    return [name for name, pattern in patterns.items() if re.search(rf"\b({pattern})\b", text)]


def indent(pieces: list[str]) -> str:
    lines = []
    depth = 0
    for line in filter(None, map(str.strip, "\n".join(pieces).split("\n"))):
        lines.append("  " * (depth - line.startswith("}")) + line)
        depth += line.count("{") - line.count("}")
    return "\n".join(lines) + "\n"


LAYOUTS: dict[str, Callable[[list[str], bool, int], dict[str, str]]] = {
    "c": _c_files,
    "java": _java_files,
}

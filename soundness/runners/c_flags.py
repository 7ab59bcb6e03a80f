"""The flags that a C program's own build files ask for. The slicer reads the same files."""

import json
import shlex
from collections.abc import Mapping
from typing import Any

from soundness.runners.base import CompileError


def own_flags(files: Mapping[str, str]) -> list[str]:
    if "compile_commands.json" not in files:
        return [line for line in files.get("compile_flags.txt", "").splitlines() if line]
    first, *others = map(_flags_of_entry, json.loads(files["compile_commands.json"]))
    if any(flags != first for flags in others):
        raise CompileError("its files have different flags, and the runner has one command for all")
    return first


def _flags_of_entry(entry: Mapping[str, Any]) -> list[str]:
    _compiler, *words = entry.get("arguments") or shlex.split(entry["command"])
    if "-o" in words:
        del words[words.index("-o") : words.index("-o") + 2]
    return [word for word in words if word not in ("-c", entry["file"])]

"""Reads the `lombok.config` files in a source file's folder and in those above it."""

import os
import re
from collections.abc import Callable
from typing import Final

from slicelens_grammars.java.syntax.text import decode

CONFIG_NAME: Final = "lombok.config"
_SETTING: Final = re.compile(r"^[ \t]*(clear[ \t]+)?([\w.]+)[ \t]*(?:([-+]?)=(.*))?\r?$", re.M)


def config_paths(path: str, root: str) -> list[str]:
    """Where such files may be, up to the root of the workspace. The nearest comes first."""
    folders = [os.path.dirname(path)]
    while len(folders[-1]) > len(root) and folders[-1] != os.path.dirname(folders[-1]):
        folders.append(os.path.dirname(folders[-1]))
    return [os.path.join(folder, CONFIG_NAME) for folder in folders]


def read_config(paths: list[str], read: Callable[[str], bytes | None]) -> dict[str, str]:
    """Keys are in lower case and lack `lombok.`. The items of a list are separated by spaces."""
    texts = []
    for path in paths:
        texts.append(decode(read(path) or b""))
        if re.search(r"(?im)^\s*config\.stopBubbling\s*=\s*true", texts[-1]):
            break
    config: dict[str, str] = {}
    for clear, name, operator, value in _SETTING.findall("\n".join(reversed(texts))):
        key, items = name.lower().removeprefix("lombok."), value.split()
        old = config.pop(key, "").split()
        if operator:
            items = [each for each in old if each not in items] + items * (operator == "+")
        if not clear:
            config[key] = " ".join(items)
    return config

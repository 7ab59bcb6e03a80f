"""The names in the extension's manifest that users' settings, keys and themes refer to.

`make test-vscode` runs the commands in the editor. tests/editors/neovim/released.lua pins Neovim's.
"""

import json
from pathlib import Path

import pytest

MANIFEST = json.loads((Path(__file__).parents[2] / "vscode-extension/package.json").read_text())
KEYS = {
    "sliceBackward": "b",
    "sliceForward": "f",
    "sliceThin": "t",
    "addToSlice": "a",
    "chop": "c",
    "toggleFocus": "m",
    "clear": "x",
    "nextPart": "n",
    "previousPart": "p",
    "toggleFold": "z",
    "selectSlice": "s",
    "why": "w",
    "showGraph": "g",
    "openExtracted": "e",
}


def contributed(kind, *members):
    return {tuple(map(each.get, members)) for each in MANIFEST["contributes"][kind]}


def test_the_identifier():
    assert (MANIFEST["publisher"], MANIFEST["name"]) == ("slicelens", "slicelens")


def test_commands():
    names = [*KEYS, "removeCriterion", "installServer", "restartServer", "showLog"]
    assert {(f"slicelens.{name}",) for name in names} <= contributed("commands", "command")


def test_keys():
    released = {(f"slicelens.{name}", f"alt+s {k}", f"ctrl+alt+s {k}") for name, k in KEYS.items()}
    released |= {("slicelens.nextPart", "f7", None), ("slicelens.previousPart", "shift+f7", None)}
    assert released <= contributed("keybindings", "command", "key", "mac")


def test_colours():
    names = ["criterionBackground", "criterionBorder", "sliceRuler"]
    assert {(f"slicelens.{name}",) for name in names} <= contributed("colors", "id")


@pytest.mark.parametrize(
    ("name", "kind", "default", "choices"),
    [
        ("dimOpacity", "number", 0.3, []),
        ("scope", "string", "workspace", ["workspace", "function"]),
        ("focusScope", "string", "function", ["workspace", "function"]),
        ("focusDirection", "string", "backward", ["backward", "forward"]),
        ("hover", "boolean", True, []),
        ("exclude", "array", [], []),
        ("serverPath", "string", "", []),
    ],
)
def test_settings(name, kind, default, choices):
    setting = MANIFEST["contributes"]["configuration"]["properties"][f"slicelens.{name}"]
    assert (setting["type"], setting["default"]) == (kind, default)
    assert set(choices) <= set(setting.get("enum", []))

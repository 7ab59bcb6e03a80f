"""Types, deletes and truncates at random in real files while slicing, and checks the answers.

The server that lived through the edits must answer as a fresh workspace does on the same text.
"""

import random
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.client import Client, Json, ServerError, at
from benchmarks.corpus import Project
from benchmarks.measuring import empty_cache, print_table
from slicelens import Options, Workspace
from slicelens.runtime.faults import failing_on_faults
from slicelens.runtime.interpreter import run_deep

PROJECTS = ("lua", "flex", "commons-lang")
_EDITS = 400
_REFUSAL = "this header is C++"
_CONTENT_MODIFIED = -32801
_FRAGMENTS = (
    *"{ } ( ) [ ] ; , . = * & ? : < > \" ' /* */ // \\ é 😀 x 1 -> if else return break".split(),  # noqa: SIM905
    *(
        "\n",
        "\r\n",
        "\r",
        "\f",
        "\t",
        " ",
        "\n#if 0\n",
        "\n#endif\n",
        "\n#define x\n",
        "int x = 0;",
    ),
)


class Comparison(NamedTuple):
    """One question, put to the server and to a fresh workspace."""

    place: str
    equal: bool
    is_slice: bool
    """The server found a criterion there. In damaged text it may not, and answers null."""


def run(projects: Sequence[Project]) -> None:
    rows, differing = [], []
    for project in projects:
        chosen = random.Random(1).sample(project.sources(), 5)
        compared = soak(project.root, chosen, seed=1, edits=_EDITS, every=80)
        equal = [each for each in compared if each.equal]
        slices = sum(each.is_slice for each in equal)
        rows.append([project.title, _EDITS, len(compared), len(equal), slices])
        differing += [each.place for each in compared if not each.equal]
    header = [
        "program",
        "edits",
        "answers compared with a fresh workspace's",
        "of those, equal",
        "of those, slices (the rest are null)",
    ]
    print_table("Soak", header, rows)
    if differing:
        raise SystemExit("\n".join(["the server's answer differs at:", *differing]))


def soak(root: Path, paths: Sequence[Path], seed: int, edits: int, every: int) -> list[Comparison]:
    """Compares after `every` so many edits. Raises on any error or contained fault."""
    chance = random.Random(seed)
    compared: list[Comparison] = []
    originals = {path: Workspace(root).sources.document(str(path)).text() for path in paths}
    texts = dict(originals)
    with (
        failing_on_faults(),
        empty_cache() as environment,
        Client(environment, timeout=900) as client,
    ):
        client.initialize(root)
        for path, text in texts.items():
            client.open(path.as_uri(), text)
        for number in range(1, edits + 1):
            path = chance.choice(paths)
            text = texts[path]
            start, end, new = _edit(chance, text, originals[path])
            client.change(path.as_uri(), new, _position(text, start), _position(text, end))
            texts[path] = text[:start] + new + text[end:]
            method = chance.choice(["slicelens/slice"] * 3 + ["textDocument/hover"])
            place = at(path.as_uri(), _position(texts[path], _some_word(chance, texts[path])))
            asked = client.begin(method, place | {"union": chance.random() < 0.1})
            if chance.random() < 0.7:
                _result(client, asked)
            if number % every == 0:
                compared += run_deep(lambda: list(_compare(client, root, texts, chance)))
                client.request("slicelens/clear")
        for message in client.received:
            error = message.get("error", {"code": _CONTENT_MODIFIED})
            assert error["code"] == _CONTENT_MODIFIED or _REFUSAL in error["message"], message
            assert message.get("method") != "window/showMessage", message
    return compared


def _result(client: Client, request: int) -> Any:
    """Random text can make a header look like C++. A fresh workspace finds nothing there either."""
    try:
        return client.result(request)
    except ServerError as error:
        if _REFUSAL not in str(error):
            raise
        return None


def _edit(chance: random.Random, text: str, original: str) -> tuple[int, int, str]:
    start = _boundary(text, chance.randint(0, len(text)))
    source = chance.randint(0, len(original))
    lines = original.splitlines(keepends=True) or [""]
    line_start = _boundary(text, text.rfind("\n", 0, start) + 1)
    edits = {
        (start, start, chance.choice(_FRAGMENTS)): 6,
        (start, _boundary(text, start + chance.randint(1, 30)), ""): 4,
        (start, start, original[source : source + chance.randint(1, 80)]): 2,
        (line_start, line_start, chance.choice(lines)): 4,
        (start, len(text), ""): 1,
        (0, len(text), original): 3,
    }
    return chance.choices(list(edits), list(edits.values()))[0]


def _boundary(text: str, index: int) -> int:
    """No position lies between a CR and its LF."""
    index = min(index, len(text))
    return index - (text[max(index - 1, 0) : index + 1] == "\r\n")


def _position(text: str, index: int) -> Json:
    lines = re.split(r"\r\n|\r|\n", text[:index])
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def _some_word(chance: random.Random, text: str) -> int:
    return chance.choice([match.start() for match in re.finditer(r"\w+[;)]", text)] or [0])


def _compare(
    client: Client, root: Path, texts: dict[Path, str], chance: random.Random
) -> Iterator[Comparison]:
    fresh = Workspace(root)
    for path, text in texts.items():
        fresh.edit(path, text)
    for path, text in [*texts.items()] * 2:
        index, forward = _some_word(chance, text), chance.random() < 0.3
        direction = "forward" if forward else "backward"
        params = at(path.as_uri(), _position(text, index))
        params |= {"scope": "workspace", "direction": direction}
        served = _result(client, client.begin("slicelens/slice", params))
        criterion = fresh.finder(path).at_cursor(len(text[:index].encode()))
        expected = criterion and fresh.slice(criterion, options=Options(forward=forward)).to_json()
        equal = comparable(served) == comparable(expected)
        yield Comparison(f"{path} {_position(text, index)}, {direction}", equal, served is not None)


def comparable(result: Any) -> Any:
    """A result without what depends on the history of the server."""
    if result is None:
        return None
    files = [{**file, "version": None} for file in result["files"]]
    return {**result, "files": files, "stats": None}

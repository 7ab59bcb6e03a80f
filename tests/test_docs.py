"""Does what the README and the pages under docs/ show, so that they stay true.

A page is followed from top to bottom, in a git repository that holds a copy of examples/.

| block | what is done with it |
| --- | --- |
| `sh`, `console` | Its `slicelens`, `cc` and `cd` commands must succeed, and print what is shown. |
| `python` | It must run. |
| `text` | It is the output of the command or the Python before it. |
| `diff` | It is applied to the one file in the current folder that it fits. |

In output, a line of `...` stands for any number of lines.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# A synopsis has placeholders or optional parts: `slicelens why CRITERION... [--thin]`.
SYNOPSIS = re.compile(r"slicelens (\w+) (?:[A-Z]{3}|\[).*(?:\n +\[.*)*")


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def steps(page):
    """Each is a kind, a text, and for a command the output that is shown, if any is."""
    for kind, block in blocks(page):
        if kind in ("python", "text", "diff"):
            yield kind, block, None
            continue
        if kind == "console":
            commands = re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block)
        else:
            commands = [(line, None) for line in block.splitlines() if kind in ("sh", "")]
        for command, shown in commands:
            if re.match("(slicelens|cc|cd) ", command) and not SYNOPSIS.match(command):
                yield "command", command, shown


class Reader:
    """Someone at a shell in a clone. What a page puts in /tmp goes to a scratch folder."""

    def __init__(self, folder):
        self.folder = folder / "clone"
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        (folder / "scratch").mkdir()
        self._scratch = f"{folder}/scratch/"
        git = ("git", "-c", "user.name=Reader", "-c", "user.email=reader@example.org")
        for words in (["init"], ["add", "."], ["commit", "--message", "Start"]):
            self.run(*git, *words)

    def shell(self, command):
        if command.startswith("cd "):
            self.folder /= shlex.split(command, comments=True)[1]
            return ""
        command = command.replace("/tmp/", shlex.quote(self._scratch))
        return self.run("bash", "-o", "pipefail", "-c", command).replace(self._scratch, "/tmp/")

    def run(self, *words):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        # Inside a git hook, GIT_DIR and its kin would name the real repository.
        environment = {key: value for key, value in os.environ.items() if key[:4] != "GIT_"}
        environment |= {"PATH": path, "NO_COLOR": "1", "GIT_CONFIG_GLOBAL": os.devnull}
        done = subprocess.run(
            words, cwd=self.folder, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, f"{words[-1]}\n{done.stderr}"
        return done.stdout

    def apply(self, diff):
        old, new = ("".join(re.findall(f"(?m)^[ {sign}](.*\n)", diff)) for sign in "-+")
        [file] = [path for path in self.folder.glob("*.*") if old in path.read_text()]
        file.write_text(file.read_text().replace(old, new))


def assert_shows(shown, output):
    pattern = r"(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
    assert re.fullmatch(pattern, output), f"The page shows:\n{shown}\nThe output is:\n{output}"


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(kind in ("command", "python") for kind, _, _ in steps(page))],
    ids=lambda page: page.name,
)
def test_following_a_page(page, tmp_path):
    reader, output = Reader(tmp_path), ""
    for kind, text, shown in steps(page):
        if kind == "command":
            output = reader.shell(text)
            if shown is not None:
                assert_shows(shown, output)
        elif kind == "python":
            output = reader.run(sys.executable, "-c", text)
        elif kind == "text":
            assert_shows(text, output)
        else:
            reader.apply(text)


def test_the_steps_of_a_page_are_found():
    kinds = {kind for page in PAGES for kind, _, _ in steps(page)}
    assert kinds == {"command", "python", "text", "diff"}


def test_the_examples_of_criteria(tmp_path):
    rows = re.findall(r"(?m)^\| `FILE:.*\| (.*) \|$", (ROOT / "docs/cli.md").read_text())
    criteria = re.findall("`(.*?)`", " ".join(rows))
    assert len(criteria) >= 3
    reader = Reader(tmp_path)
    reader.shell("cd examples/checkout")
    for criterion in criteria:
        assert re.search(r"(?m)^\* ", reader.shell(f"slicelens slice {criterion}"))


def test_each_synopsis_agrees_with_the_help(tmp_path):
    text = "".join(block for page in PAGES for _, block in blocks(page))
    synopses = list(SYNOPSIS.finditer(text))
    assert synopses
    reader = Reader(tmp_path)
    for synopsis in synopses:
        usage = reader.shell(f"slicelens {synopsis[1]} --help")
        for flag, values in re.findall(r"(--[\w-]+)(?: ([a-z]+(?:\|[a-z]+)+))?", synopsis[0]):
            found = re.search(rf"{flag}(?![\w-])(?: \{{(.*?)\}})?", usage)
            assert found, f"{synopsis[1]} has no {flag}"
            if values:
                assert set(values.split("|")) <= set(found[1].split(","))

"""`slicelens.toml` as first released: settings_v1/ uses every key and every construct of models.

Its sources are paragraphs with model-labelled lines. `// slice TEXT` marks a paragraph's criterion,
`// lit` a line with code in that slice, and `// dim` a line with none.
"""

import re
from pathlib import Path

import pytest

from slicelens import Workspace
from tests.released.sample import lines

PROJECT = Path(__file__).with_name("settings_v1")


def paragraphs():
    for name in ("uses.c", "Uses.java"):
        first = 1
        for paragraph in (PROJECT / name).read_text().split("\n\n"):
            numbered = list(enumerate(paragraph.split("\n"), first))
            first += len(numbered) + 1
            labels = {n: found[1] for n, line in numbered if (found := re.search("// (.*)", line))}
            for number, label in labels.items():
                if label.startswith("slice "):
                    title = re.search(r"(\w+)\(", paragraph)[1]
                    expected = {n: each for n, each in labels.items() if n != number}
                    criterion = f"{name}:{number}:{label.removeprefix('slice ')}"
                    yield pytest.param(name, criterion, expected, id=f"{name}-{title}")


@pytest.fixture(scope="module")
def workspace():
    return Workspace(PROJECT)


@pytest.mark.parametrize(("name", "criterion", "expected"), list(paragraphs()))
def test_a_setting_has_its_effect(workspace, name, criterion, expected):
    result = workspace.slice(criterion).to_json()
    assert result["complete"]
    assert [
        each["message"] for each in result["assumptions"] if "internal" in each["message"]
    ] == []
    lit = lines(result)[name]
    assert expected
    assert {number: "lit" if number in lit else "dim" for number in expected} == expected


def test_defines_as_a_table(project):
    (project / "slicelens.toml").write_text('[c]\ndefines = { ON = 1, LEVEL = "2" }\n')
    (project / "f.c").write_text("int f(int n) {\n#if ON && LEVEL == 2\nn++;\n#endif\nreturn n; }")
    assert 3 in lines(Workspace(project).slice("f.c:5").to_json())["f.c"]


def test_exclude(project):
    (project / ".gitignore").write_text("main.c\n")
    (project / "slicelens.toml").write_text('exclude = ["second*.c", "!main.c"]\n')
    (project / "second.c").write_text("int scale(int); int second(void) { return scale(2); }\n")
    assert lines(Workspace(project).slice("scale.c:2").to_json()).keys() == {"main.c", "scale.c"}

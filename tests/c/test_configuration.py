import json

import pytest

from slicelens.ir.language import Dependency, SettingsError
from tests.c.frontends import ROOT, Project


def test_compile_commands_give_each_file_its_flags():
    commands = [
        {"directory": f"{ROOT}/build", "file": "../a.c", "command": "cc '-DA=1 + 2' -I ../inc -c"},
        {"directory": ROOT, "file": "lib/b.c", "arguments": ["cc", "-DA", "-include", "pre.h"]},
    ]
    project = Project(
        {
            "build/compile_commands.json": json.dumps(commands),
            "a.c": "#include <x.h>\nA",
            "lib/b.c": "A B",
            "lib/unlisted.h": "A B",
            "inc/x.h": "right",
            "x.h": "wrong",
            "pre.h": "#define B forced",
        }
    )
    assert project.words("a.c") == "right 1 + 2"
    assert project.words("lib/b.c") == project.words("lib/unlisted.h") == "1 forced"


def test_settings_override_compile_flags():
    files = {"compile_flags.txt": "-DA=1\r\n-DB=1\r\n-U__GNUC__\r\n", "main.c": "A B __GNUC__"}
    assert Project(files, defines=["B=2"]).words() == "1 2 __GNUC__"
    assert Project(files, defines={"A": "x", "B": True}).words() == "x 1 __GNUC__"


def test_the_standard_sets_its_version():
    assert (
        Project({"compile_flags.txt": "-std=c99", "main.c": "__STDC_VERSION__"}).words()
        == "199901L"
    )


def test_an_edited_build_file_counts():
    project = Project({"compile_flags.txt": "-DA=1", "main.c": "A"})
    assert Dependency(f"{ROOT}/compile_flags.txt") in project.outline().depends_on
    project.write("compile_flags.txt", "-DA=2")
    assert project.words() == "2"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[{", "is not valid JSON"),
        ("{}", "must hold a list"),
        ('[{"file": "main.c"}]', "entry 1 must have"),
        ('[{"file": "main.c", "arguments": [1]}]', "entry 1 must have"),
        ('[{"file": "main.c", "command": "cc \'"}]', "No closing quotation"),
    ],
)
def test_a_bad_database_is_named(content, cause):
    with pytest.raises(SettingsError, match=f"compile_commands.json.*{cause}"):
        Project({"compile_commands.json": content, "main.c": ""}).outline()


@pytest.mark.parametrize("name", ["defines", "include_paths"])
def test_a_bad_setting_is_named(name):
    with pytest.raises(SettingsError, match=name):
        Project("", **{name: "text"})

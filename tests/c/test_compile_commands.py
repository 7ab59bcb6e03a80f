"""Compile commands mean what they mean to gcc, however they spell paths and options."""

import json
import os
import random
import shlex
import subprocess

import pytest

from slicelens import InputError, Workspace
from slicelens.ir.language import SettingsError
from slicelens_grammars.c.tokens import words_of
from tests.c.frontends import ROOT, Project

FOLDERS = ("one", "two", "three", "four")
PROBED = "A B C _REENTRANT __OPTIMIZE__ __OPTIMIZE_SIZE__ __NO_INLINE__ __STRICT_ANSI__ linux"
STANDARDS = "c89 c90 gnu89 iso9899:199409 c9x c99 gnu99 iso9899:1999 c1x gnu11 c17 gnu18 c2x gnu2x"


def _option(rng):
    name, folder, header = rng.choice("ABC"), rng.choice(FOLDERS), rng.choice(["x.h", "y.h"])
    value, standard = rng.randrange(9), rng.choice(STANDARDS.split())
    search = rng.choice(["-I", "-iquote", "-isystem", "-idirafter"])
    return rng.choice(
        [
            *([search, folder], [search + folder]) * 3,
            [f"--include-directory={folder}"],
            [f"-D{name}={value}"],
            ["-D", name],
            [f"--define-macro={name}=({value} + 1)"],
            [f"-U{name}"],
            [f"-Wp,-D{name}={value},-U{rng.choice('ABC')}"],
            ["-Xpreprocessor", f"-D{name}={value}"],
            ["-include", header],
            [f"--include={header}"],
            ["-imacros", header],
            [f"-std={standard}"],
            [f"--std={standard}"],
            ["-ansi"],
            ["-pthread"],
            [rng.choice(["-O", "-O0", "-O2", "-Os", "-Og"])],
            ["-Xlinker", f"-D{name}"],
        ]
    )


def test_random_commands_preprocess_as_gcc_does(tmp_path):
    rng = random.Random(1)
    main = '#include "x.h"\n#include <y.h>\nA B C FROM_x FROM_y __STDC_VERSION__\n'
    main += "".join(f"#ifdef {name}\nhas_{name}\n#endif\n" for name in PROBED.split())
    files = {"src/main.c": main}
    for folder in (*FOLDERS, "last"):
        for stem in "xy" if folder in ("one", "last") else rng.choice("xy"):
            text = f"{folder}_{stem} A\n#undef FROM_{stem}\n#define FROM_{stem} {folder}\n"
            files[f"{folder}/{stem}.h"] = text + f"#include_next <{stem}.h>\n" * (folder == "two")
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    for _ in range(80):
        options = [_option(rng) for _ in range(rng.randrange(10))]
        cut = rng.randint(0, len(options))
        files["more.rsp"] = shlex.join(word for option in options[cut:] for word in option)
        (tmp_path / "more.rsp").write_text(files["more.rsp"])
        command = ["gcc", *(word for option in options[:cut] for word in option), "@more.rsp"]
        command += ["-idirafter", "last", "-w", "-E", "-P", "src/main.c"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        entry = {"directory": ROOT, "file": "src/main.c", "command": shlex.join(command)}
        project = Project(files | {"compile_commands.json": json.dumps([entry])})
        assert project.words("src/main.c").split() == words_of(done.stdout), options


def database(*entries):
    keys = ("directory", "file", "command")
    return json.dumps([dict(zip(keys, entry, strict=True)) for entry in entries])


@pytest.mark.parametrize("directory", ["/elsewhere/checkout", "c:\\Work\\app", "C:/work/app"])
def test_a_database_from_another_folder_gives_each_file_its_own_flags(directory):
    entries = [(directory, f"src/{n}.c", f"cc -DWHO={n} -I{directory}/inc") for n in "ab"]
    files = {"src/a.c": "WHO", "src/b.c": "#include <x.h>\nWHO", "inc/x.h": "right", "x.h": "wrong"}
    project = Project(files | {"compile_commands.json": database(*entries)})
    assert (project.words("src/a.c"), project.words("src/b.c")) == ("a", "right b")


def test_a_database_that_spells_paths_through_a_link(tmp_path):
    root, link = tmp_path / "real", tmp_path / "link"
    root.mkdir()
    link.symlink_to(root)
    entries = [(str(root), "a.c", "cc -DA"), (str(link), "b.c", "cc -DB")]
    (root / "compile_commands.json").write_text(database(*entries))
    (root / "a.c").write_text("int a;")
    (root / "b.c").write_text("#ifdef B\nint b;\n#endif")
    path = str(root / "b.c")
    outline = Workspace(root).lowering(path).frontend.outline(path)
    assert [unit.name for unit in outline.units] == ["b"]


def test_windows_quoting_and_options():
    command = (
        r'"C:\Program Files\VC\cl.exe" /nologo /DA=\"x\" /D "B=1 + 2" /DC#3 /DD /UD '
        r'/I"my inc\\" /Iother\sub /FIpre.h /std:c11 /c C:\app\main.c'
    )
    files = {
        "compile_commands.json": database(("c:\\app", "C:\\app\\main.c", command)),
        "main.c": "#include <x.h>\n#include <y.h>\nA B C D __STDC_VERSION__ _WIN32",
        "my inc/x.h": "first",
        "other/sub/y.h": "second",
        "pre.h": "forced",
        "x.h": "wrong",
        "y.h": "wrong",
    }
    assert Project(files).words() == 'forced first second "x" 1 + 2 3 D 201112L 1'


def test_to_gcc_a_slash_begins_a_path():
    files = {"compile_commands.json": database((ROOT, "main.c", "cc /DA=1")), "main.c": "A"}
    assert Project(files).words() == "A"


@pytest.mark.parametrize(
    "files",
    [
        {"compile_commands.json": database((ROOT, "main.c", "cc -DA\u00a0-DB main.c"))},
        {"compile_flags.txt": "-DA\u00a0\n"},
    ],
)
def test_a_no_break_space_is_named(files):
    with pytest.raises(SettingsError, match=r"compile_.*no-break space \(U\+00A0\) after `-DA`"):
        Project(files | {"main.c": ""}).outline()


def test_a_no_break_space_in_a_string_is_text():
    files = {"compile_flags.txt": '-DA="x\u00a0y"', "main.c": "A"}
    assert Project(files).words().encode("latin-1").decode() == '"x\u00a0y"'


@pytest.mark.parametrize("make", [os.mkdir, os.mkfifo])
def test_a_database_that_is_no_regular_file_is_named(make, tmp_path):
    make(tmp_path / "compile_commands.json")
    (tmp_path / "main.c").write_text("int main(void) { return 0; }")
    with pytest.raises(InputError, match=r"compile_commands\.json is not a regular file"):
        Workspace(tmp_path).slice("main.c:1")


def test_a_response_file_is_followed_and_may_be_missing():
    source = "#ifdef A\nint a;\n#else\nint b;\n#endif"
    project = Project({"compile_flags.txt": "@more.rsp", "main.c": source})
    assert list(project.keys()) == ["a", "b"]
    assert "more.rsp" in project.outline().assumptions[0].message
    project.write("more.rsp", "-DA")
    assert list(project.keys()) == ["a"]
    project.write("more.rsp", "@more.rsp")
    with pytest.raises(SettingsError, match="too many response files"):
        project.outline()

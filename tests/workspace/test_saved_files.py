"""Files as people save them give the same slice as a clean one."""

import codecs
import os

import pytest

from slicelens import InputError, Workspace
from slicelens.files.decoding import LARGEST_SOURCE_FILE
from tests.support import texts, workspace_of

BODY = """// café
int f(int n) {
  int a = n + 1; // one
  /* é */ int b = n * 2;
  a = a + 3;
  return a; }"""
SOURCES = {"a.c": f"#define UNUSED 1\n{BODY}\n", "A.java": f"class A {{\n{BODY} }}\n"}
VARIANTS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "windows-1252": lambda text: text.replace("one", "€“”").encode("cp1252"),
    "tabs": lambda text: text.replace("  ", "\t\t").encode(),
    "form feeds": lambda text: text.replace("\n  a", "\n\f a").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


def ranges_of(name, content):
    with workspace_of({name: content}) as workspace:
        (file,) = workspace.slice(f"{name}:7:a").to_json()["files"]
    return file["ranges"], file["dimmed"]


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("variant", VARIANTS)
def test_variant_gives_the_same_slice(name, variant):
    clean = ranges_of(name, SOURCES[name])
    assert {each["start"]["line"] for each in clean[0]} == {2, 3, 5, 6}
    assert ranges_of(name, VARIANTS[variant](SOURCES[name])) == clean


@pytest.mark.parametrize("variant", ["crlf", "cr", "utf-8 mark", "utf-16", "latin-1"])
def test_variant_of_the_settings_file(variant):
    settings = VARIANTS[variant]('# réglages\nexclude = ["é.c"]\n')
    with workspace_of({"slicelens.toml": settings, "é.c": "", "a.c": ""}) as workspace:
        assert not workspace.lists(f"{workspace.root}/é.c")
        assert workspace.lists(f"{workspace.root}/a.c")


def test_a_file_reached_by_a_link_is_the_same_file(tmp_path):
    (tmp_path / "a b é").mkdir()
    (tmp_path / "a b é/a.c").write_text(SOURCES["a.c"])
    (tmp_path / "a b é/again.c").symlink_to("a.c")
    (tmp_path / "link").symlink_to("a b é")
    (file,) = Workspace(tmp_path / "link").slice("again.c:7:a").files
    assert file.document.path == str(tmp_path / "a b é/a.c")


def test_a_link_to_a_file_with_no_suffix(tmp_path):
    (tmp_path / "0f3a").write_text(SOURCES["a.c"])
    (tmp_path / "a.c").symlink_to("0f3a")
    assert Workspace(tmp_path).slice("a.c:7:a").files[0].ranges


def test_including_a_pipe_or_a_device_does_not_hang():
    source = '#include "pipe.h"\n#include "/dev/zero"\nint f(int n) {\n return n; }\n'
    with workspace_of(source) as workspace:
        os.mkfifo(f"{workspace.root}/pipe.h")
        result = workspace.slice("main.c:4:n")
        assert any("pipe.h" in remark.message for remark in result.assumptions)
        with pytest.raises(InputError, match="not a regular file"):
            workspace.slice("pipe.h:1")


def test_a_binary_file_is_no_code():
    with workspace_of({"a.c": SOURCES["a.c"], "junk.c": bytes(range(256)) * 9}) as workspace:
        with pytest.raises(InputError, match="not a text file"):
            workspace.slice("junk.c:1")
        assert workspace.slice("a.c:7:a").complete


def test_a_file_over_the_limit_is_refused_and_reported():
    with workspace_of({"a.c": SOURCES["a.c"], "huge.c": ""}) as workspace:
        os.truncate(f"{workspace.root}/huge.c", LARGEST_SOURCE_FILE + 1)
        with pytest.raises(InputError, match="limit of 16 MB"):
            workspace.slice("huge.c:1")
        result = workspace.slice("a.c:7:a")
    assert not result.complete
    assert any("limit of 16 MB" in remark.message for remark in result.assumptions)
    assert "a = a + 3" in " ".join(texts(result.files[0]))


@pytest.mark.parametrize("variant", ["crlf", "cr", "utf-8 mark", "utf-16", "latin-1"])
def test_variant_of_the_compilation_database(variant):
    database = '[\n{"directory": ".", "file": "é.c", "command": "cc -DPICK=b -c é.c"}\n]\n'
    source = "int f(int a, int b) {\n  a++;\n  b++;\n  return PICK;\n}\n"
    files = {"compile_commands.json": VARIANTS[variant](database), "é.c": source}
    with workspace_of(files) as workspace:
        lit = texts(workspace.slice("é.c:4").files[0])
    assert "b++" in lit and "a++" not in lit

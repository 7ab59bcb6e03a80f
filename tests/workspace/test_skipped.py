"""Files that are not analysed, but may call the program."""

import os

import pytest

from slicelens import Workspace
from slicelens.files import skipped
from slicelens.indexing import index
from slicelens.queries.checking import check
from slicelens.render.report_json import report_json
from slicelens.render.text import render_report
from slicelens.render.uris import Addressing
from slicelens_grammars.java.neighbours import is_named
from tests.support import texts, write_files

C = {
    "ids.c": """static int stride = 1;
void set_stride(int n) { stride = n; }
int next_id(void) { return stride; }
""",
    "demo.c": "int main(void) { int id = next_id(); set_stride(2); return id; }\n",
}
CALLS = "void run() { set_stride(5); next_id(); }\n"
JAVA = {
    "Ids.java": """public class Ids {
  private static int stride = 1;
  public static int nextId() { return stride; }
  public static void setStride(int n) { stride = n; }
  public static void main(String[] args) { nextId(); setStride(2); }
}
"""
}


def sees_the_store(workspace, file="ids.c"):
    """`main` sets the stride too late to matter, so only another caller brings that store in."""
    files = workspace.slice(f"{file}:3:stride").files
    return any("stride = n" in text for each in files for text in texts(each))


@pytest.mark.parametrize(
    "files",
    [
        {"app.cpp": CALLS},
        {"src/app.mm": CALLS},
        {"app.hpp": CALLS.encode("utf-16")},
        {"start.S": "call _set_stride\nmov $next_id, %eax\n"},
        {"parse.y": "%%\nid: NUMBER { set_stride($1); $$ = next_id(); };"},
        {"scan.l": '%%\n[/*] { set_stride(1); }\n"*/" next_id();'},
        {"app.cpp": "#define SET(what) set_##what(5)\nint n = (SET(stride), next_id());"},
        {"app.cpp": "/* one */ int n = (set_stride(5), /* two */ next_id());"},
        {
            "app.cpp": "int n = SKIP(5);",
            "ids.h": "#define SKIP(n) \\\n skip(n)\n"
            "static inline int skip(int n) { set_stride(n); return next_id(); }",
        },
        {"app.cpp": "Ids ids;", "ids.h": f"#ifdef __cplusplus\nstruct Ids {{ {CALLS} }};\n#endif"},
        {"app.c": CALLS, "slicelens.toml": 'exclude = ["app.c"]'},
        {"vendor/deep/app.cc": CALLS, "slicelens.toml": 'exclude = ["vendor/"]'},
        {"build/generated.c": CALLS, ".gitignore": "build/"},
        {"tests/ids.cpp": CALLS},
        {"app.go": "func run() { C.set_stride(5); C.next_id() }"},
    ],
    ids=lambda files: " ".join(files),
)
def test_a_skipped_file_may_call_what_it_names(tmp_path, files):
    write_files(tmp_path, C | files)
    assert sees_the_store(Workspace(tmp_path))


@pytest.mark.parametrize(
    "files",
    [
        {},
        {"app.cpp": "void run() { other(); }", "ids.h": "#define SKIP(n) set_stride(n), next_id()"},
        {"app.cpp": f"// {CALLS}  /* not\n {CALLS} */"},
        {"notes.txt": CALLS, "App.kt": CALLS, "a.go": CALLS, ".hidden/app.cpp": CALLS},
        {"tests/all.c": CALLS, "ids_test.cc": CALLS, "slicelens.toml": 'exclude = ["*test*"]'},
        {"node_modules/app.cpp": CALLS, ".gitignore": "node_modules/"},
    ],
    ids=lambda files: " ".join(files),
)
def test_other_files_call_nothing(tmp_path, files):
    write_files(tmp_path, C | files)
    assert not sees_the_store(Workspace(tmp_path))


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"App.kt": "fun main() { Ids.setStride(5); Ids.nextId() }"}, True),
        ({"App.groovy": "Ids.stride = 5; Ids.nextId()"}, True),
        ({"App.java": "Ids.setStride(5); Ids.nextId();", ".gitignore": "App.java"}, True),
        ({"App.scala": "object App { println(1) }"}, False),
    ],
)
def test_other_languages_of_the_jvm_call_java(tmp_path, files, expected):
    write_files(tmp_path, JAVA | files)
    assert sees_the_store(Workspace(tmp_path), "Ids.java") == expected


@pytest.mark.parametrize(
    ("symbol", "name", "other"),
    [
        ("p.Box.put(java.lang.String)", "put", "String"),
        ("p.Box.<init>(int)", "Box", "p"),
        ("p.Box$Lid.<init>()", "Lid", "Box"),
        ("p.Box.plus(Box)", "Box", "minus"),
        ("p.Box.getURLPath()", "urlPath", "path"),
        ("p.Box.setOpen(boolean)", "isOpen", "Box"),
        ("p.Box.LIMIT", "LIMIT", "Box"),
    ],
)
def test_the_names_of_a_java_member(symbol, name, other):
    assert is_named(symbol, {name}) and not is_named(symbol, {other})


def test_a_generated_parser_calls_functions_that_its_grammar_does_not_name(tmp_path):
    source = "void yyerror(void) {}\nint calclex(void) { return 0; }\nvoid other(void) {}\n"
    write_files(tmp_path, {"a.c": source, "calc.y": "%define api.prefix {calc}\n%%\n"})
    workspace = Workspace(tmp_path)
    linked = workspace.link([workspace.criterion("a.c:2")])
    assert linked.outside.symbols == {"yyerror", "calclex"}


def test_a_file_that_cannot_be_read_may_name_anything(tmp_path, monkeypatch):
    monkeypatch.setattr(skipped, "LARGEST_BUILD_FILE", 4)
    write_files(tmp_path, C | {"app.cpp": "int unrelated;"})
    assert sees_the_store(Workspace(tmp_path))


@pytest.mark.parametrize("name", ["app.cpp", "build/deep/app.c"])
def test_changes_are_noticed(tmp_path, name):
    write_files(tmp_path, C | {".gitignore": "build/", "build/deep/log": ""})
    workspace = Workspace(tmp_path)
    for text in (None, CALLS, CALLS.upper(), CALLS, None):
        (tmp_path / name).unlink(missing_ok=True)
        write_files(tmp_path, {name: text} if text else {})
        workspace.poll()
        assert sees_the_store(workspace) == (text == CALLS)


def test_unsaved_text_counts_in_skipped_files_and_in_headers(tmp_path):
    write_files(tmp_path, C | {"app.cpp": "", "ids.h": ""})
    workspace = Workspace(tmp_path)
    workspace.edit("app.cpp", "int n = SKIP;")
    assert not sees_the_store(workspace)
    workspace.edit("ids.h", "#define SKIP (set_stride(5), next_id())")
    assert sees_the_store(workspace)
    workspace.revert(str(tmp_path / "app.cpp"))
    assert not sees_the_store(workspace)


def test_a_change_that_names_the_same_functions_keeps_the_linkage(tmp_path):
    write_files(tmp_path, C | {"app.cpp": CALLS})
    workspace = Workspace(tmp_path)
    criteria = [workspace.criterion("ids.c:3")]
    before = workspace.link(criteria).program.linkage
    write_files(tmp_path, {"app.cpp": f"{CALLS} int more;"})
    workspace.poll()
    linked = workspace.link(criteria)
    assert "more" in linked.outside.names and linked.program.linkage is before


def test_the_cache_follows_skipped_files_and_spares_reading_them(tmp_path, monkeypatch):
    monkeypatch.setenv("SLICELENS_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    monkeypatch.setattr(skipped, "trusted_stamp", lambda stamp: stamp)
    root = tmp_path / "root"
    write_files(root, C)
    for text in ("", CALLS, "int n;", CALLS):
        write_files(root, {"app.cpp": text})
        assert sees_the_store(Workspace(root, cache=True)) == (text == CALLS)
    monkeypatch.delattr(skipped, "read_bytes")
    assert sees_the_store(Workspace(root, cache=True))


def test_check_says_how_much_was_skipped(tmp_path):
    files = {"a.c": "int n;", "a.cpp": "int m;", "b.kt": "val k", "gen.c": "int g; ", "test.c": ""}
    write_files(tmp_path, files | {"slicelens.toml": 'exclude = ["gen.c", "test.c"]'})
    report = check(Workspace(tmp_path))
    assert render_report(report).splitlines()[:-1] == [
        "Skipped 4 files, 75% of the source by size:",
        "  in other languages, read only for names: 1 .cpp, 1 .kt",
        "  excluded or ignored, read only for names: 1 .c",
        "  excluded tests, not read: 1 .c",
    ]
    answer = report_json(report, Addressing())
    assert (answer["files"], answer["bytes"]) == (1, 6)
    assert [(os.path.basename(f["uri"]), f["bytes"], f["kind"]) for f in answer["skipped"]] == [
        ("a.cpp", 6, "language"),
        ("b.kt", 5, "language"),
        ("gen.c", 7, "excluded"),
        ("test.c", 0, "test"),
    ]


@pytest.mark.parametrize(("cited", "is_read"), [("parse.y", False), ("other.y", True)])
def test_a_generated_parser_stands_for_its_grammar(tmp_path, cited, is_read):
    generated = f'#line 3 "{cited}"\nstatic int depth;\n'
    write_files(tmp_path, C | {"parse.y": CALLS, "parse.c": generated})
    assert sees_the_store(Workspace(tmp_path)) == is_read

"""Commands, flags, output formats, exit statuses and environment variables."""

import json
import os
import re
import signal
import subprocess
import sys

import networkx
import pytest

from tests.released import sample
from tests.released.sample import LOCATION, assert_shape, lines


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("main.c:11:total", sample.TOTAL),
        ("main.c:11:10 --direction backward --scope workspace", sample.TOTAL),
        ("main.c:3 main.c:4", {"main.c": {3, 4}}),
        ("main.c:3 --direction forward", sample.FORWARD_FROM_ZERO),
        ("main.c:11:total --scope function", sample.TOTAL_IN_FUNCTION),
        ("main.c:11:total --thin", sample.TOTAL_THIN),
        ("main.c:4 --to main.c:7", {"main.c": {4, 7}}),
        ("main.c:11:total --jumps ppdg --traversal al", sample.TOTAL),
        ("main.c:11:total --jumps apdg --traversal hrb", sample.TOTAL),
        ("main.c:11:total --jumps arc-deleting", sample.TOTAL),
    ],
)
def test_slice(slicelens, arguments, expected):
    assert lines(json.loads(slicelens(f"slice {arguments} --format json").stdout)) == expected


def test_the_algorithms_for_comparison_have_their_effect(slicelens, project):
    (project / "f.c").write_text(
        "struct pair { int a, b; };\n"
        "int f(int n) {\n"
        "  struct pair p = {0};\n"
        "  p.b = 1;\n"
        "  while (n--) {\n"
        "    if (n == 3)\n"
        "      break;\n"
        "    p.a++;\n"
        "  }\n"
        "  return p.a;\n"
        "}\n"
    )
    default, plain, insensitive = (
        lines(json.loads(slicelens(f"slice f.c:10 --format json {flags}").stdout))["f.c"]
        for flags in ("", "--jumps pdg", "--field-insensitive")
    )
    assert (default - plain, insensitive - default) == ({7}, {4})


def test_root(slicelens, project):
    (project / "inner").mkdir()
    (project / "scale.c").rename(project / "inner/scale.c")
    assert "main.c" not in slicelens("slice inner/scale.c:2").stdout
    assert "main.c" in slicelens("slice inner/scale.c:2 --root .").stdout
    assert "n * 2" in slicelens("slice scale.c:2 --root inner").stdout


def test_slice_as_json(slicelens):
    assert_shape(
        json.loads(slicelens("slice main.c:11:total main.c:7 --format json").stdout), sample.SLICE
    )


def test_slice_as_text(slicelens):
    plain = slicelens("slice main.c:11:total --format text").stdout
    assert re.search(r"(?m)^> +6 \|.*scale", plain)
    assert re.search(r"(?m)^\* +11 \|.*\n.* \^{5}$", plain)
    assert "\x1b[" in slicelens("slice main.c:11:total", FORCE_COLOR="1").stdout
    assert slicelens("slice main.c:11:total", FORCE_COLOR="1", NO_COLOR="1").stdout == plain


def test_exports(slicelens):
    page, dot, graphml = (
        slicelens(f"slice main.c:11:total --format {name}").stdout
        for name in ("html", "dot", "graphml")
    )
    assert "<html" in page and "scale.c" in page
    assert dot.startswith("digraph") and "cluster" in dot and "->" in dot
    graph = networkx.parse_graphml(graphml)
    node = {"label": str, "function": str, "file": str, "line": int, "criterion": bool}
    assert_shape([data for _, data in graph.nodes(data=True)], [node])
    assert_shape([data for _, _, data in graph.edges(data=True)], [{"kind": str}])


def test_why(slicelens):
    def why(arguments):
        return json.loads(slicelens(f"why {arguments} --format json").stdout)

    guard = "main.c:11:total --about main.c:5"
    explained = why(f"{guard} --direction backward --scope workspace --root . --no-cache")
    assert_shape(explained, sample.WHY)
    assert [step["kind"] for step in explained["steps"]] == ["control", "data", "criterion"]
    assert why(f"{guard} --thin")["steps"] == []
    assert why("main.c:3 main.c:4 --about main.c:7 --direction forward --scope function")["steps"]
    assert "main.c:5:" in slicelens(f"why {guard} --format text").stdout


@pytest.mark.parametrize(
    "flags", ["", "--root . --no-cache --jumps apdg --field-insensitive --traversal hrb"]
)
def test_extract(slicelens, tmp_path, flags):
    slicelens(f"extract main.c:6 main.c:3 --out ../out {flags}")
    text = (tmp_path / "out/main.c").read_text()
    assert "total = scale(argc);" in text and "count += " not in text


def test_check(slicelens, project):
    (project / "broken.c").write_text("int f(int n) { n = = 1; return n; }\n\n) ) ;\n")
    (project / "huge.c").write_text("int x;\n" + " " * (17 << 20))
    problems = [LOCATION | {"reason": str}]
    assert_shape(
        json.loads(slicelens("check . --format json --no-cache").stdout),
        {"functions": int, "exact": int}
        | {"approximated": problems, "failed": problems, "outside": problems},
    )
    assert "broken.c" in slicelens("check --format text").stdout


def test_version_help_and_serve(slicelens):
    assert re.match(r"slicelens \d+\.\d+", slicelens("--version").stdout)
    assert "slice" in slicelens("--help").stdout
    assert slicelens("serve --stdio").stdout == ""


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("slice absent.c:1", "absent.c"),
        ("slice main.c:11 --direction sideways", "sideways"),
        ("why main.c:11", "--about"),
        ("extract main.c:11", "--out"),
        ("check absent", "absent"),
    ],
)
def test_bad_input_exits_2(slicelens, command, cause):
    [line] = slicelens(command, status=2).stderr.splitlines()
    assert cause in line


@pytest.mark.expects_fault
@pytest.mark.parametrize("debug", ["", "1"])
def test_an_internal_error_exits_1_and_debug_shows_its_traceback(slicelens, tmp_path, debug):
    (tmp_path / "networkx.py").write_text("raise RuntimeError('a damaged installation')")
    command = "slice main.c:11 --format graphml"
    error = slicelens(command, status=1, PYTHONPATH=str(tmp_path), SLICELENS_DEBUG=debug).stderr
    assert "a damaged installation" in error
    assert ("Traceback" in error) == bool(debug)


def test_an_interrupt_exits_130(project):
    """The output is more than a pipe holds, so the command is still running when it is stopped."""
    (project / "long.c").write_text("int f(int n) {\n" + f"  n++; /*{'.' * 999}*/\n" * 500 + "}\n")
    with subprocess.Popen(
        [sys.executable, "-m", "slicelens", "slice", "long.c:501"],
        cwd=project,
        stdout=subprocess.PIPE,
        # A shell's background jobs inherit an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert os.read(process.stdout.fileno(), 1)
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert process.returncode == 130


def test_the_cache(slicelens, tmp_path):
    def is_written(folder):
        return any(path.is_file() for path in folder.rglob("*"))

    chosen = tmp_path / "chosen"
    slicelens("slice main.c:11 --no-cache", SLICELENS_CACHE_DIR=str(chosen))
    slicelens("slice main.c:11", SLICELENS_CACHE_DIR=str(chosen), SLICELENS_CACHE_MEGABYTES="0")
    assert not is_written(chosen)
    slicelens("slice main.c:11", SLICELENS_CACHE_DIR=str(chosen))
    assert is_written(chosen)
    slicelens("slice main.c:11", SLICELENS_CACHE_DIR="", XDG_CACHE_HOME=str(tmp_path / "xdg"))
    assert is_written(tmp_path / "xdg/slicelens")

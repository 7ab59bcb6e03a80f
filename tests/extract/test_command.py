import os
import subprocess

import pytest

from slicelens.cli.main import run
from tests.support import write_files

SOURCE = """\
#include <stdio.h>
int main(int argc, char **argv) {
  int other = 41; /* gone */
  int size = argc + 1; /* bleibt, größer */
  printf("%d\\n", size);
  return other - 41;
}
"""


def extract(root, out, *more, criterion="main.c:5:size"):
    return run(["extract", f"{root}/{criterion}", "--out", str(out), "--no-cache", *more])


@pytest.fixture
def root(tmp_path):
    files = {"main.c": SOURCE, "Makefile": "main: main.o\n", "doc/notes": "n", ".git/HEAD": "h"}
    write_files(tmp_path / "project", files)
    return tmp_path / "project"


def test_the_projects_own_build_works_and_is_not_fooled_by_old_objects(root, tmp_path, capsys):
    subprocess.run(["make", "-s"], cwd=root, check=True)
    out = tmp_path / "new" / "out"
    assert extract(root, out) == 0
    assert "6 of 7 lines" in capsys.readouterr().out
    subprocess.run(["make", "-s"], cwd=out, check=True)
    assert subprocess.run([out / "main"], capture_output=True).stdout == b"2\n"
    assert (out / "main.o").read_bytes() != (root / "main.o").read_bytes()
    assert (out / "doc/notes").read_text() == "n" and not (out / ".git").exists()
    assert (root / "main.c").read_text(encoding="utf-8") == SOURCE


@pytest.mark.parametrize("out", [".", "doc", "main.c", "main.c/below"])
def test_an_output_that_is_in_use_is_refused(root, out, capsys):
    before = sorted(root.rglob("*"))
    assert extract(root, root / out) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "output folder" in line
    assert sorted(root.rglob("*")) == before


def test_nothing_is_written_for_a_bad_criterion(root, tmp_path):
    assert extract(root, tmp_path / "out", criterion="main.c:5:missing") == 2
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("damage", [("argc + 1;", "argc + ;"), ("char **argv)", "char (*argv)[)")])
def test_a_function_that_is_not_understood_stays_whole(root, tmp_path, damage):
    (root / "main.c").write_text(SOURCE.replace(*damage), encoding="utf-8")
    assert extract(root, tmp_path / "out") == 0
    assert (tmp_path / "out/main.c").read_bytes() == (root / "main.c").read_bytes()


def test_an_output_inside_the_root_is_not_copied_into_itself(root):
    assert extract(root, root / "doc" / "out") == 0
    assert os.listdir(root / "doc/out/doc") == ["notes"]


def test_a_linked_source_is_not_written_through(root, tmp_path):
    (root / "main.c").rename(tmp_path / "real.c")
    (root / "main.c").symlink_to(tmp_path / "real.c")
    (root / "manual").symlink_to(root / "doc")
    assert extract(root, tmp_path / "out", "--root", str(root)) == 0
    assert (tmp_path / "real.c").read_text(encoding="utf-8") == SOURCE
    assert "other" not in (tmp_path / "out/main.c").read_text(encoding="utf-8")
    assert (tmp_path / "out/manual").resolve() == tmp_path / "out/doc"


def test_a_slice_outside_the_root_is_refused_and_leaves_nothing(root, tmp_path, capsys):
    assert extract(root, tmp_path / "out", "--root", str(root / "doc")) == 2
    assert "--root" in capsys.readouterr().err
    assert os.listdir(tmp_path / "out") == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_encoding_and_the_line_ends_are_kept(root, tmp_path, encoding, line_end):
    (root / "main.c").write_bytes(SOURCE.replace("\n", line_end).encode(encoding))
    assert extract(root, tmp_path / "out") == 0
    expected = SOURCE.replace("  int other = 41; /* gone */\n", "").replace("other - 41", "0")
    assert (tmp_path / "out/main.c").read_bytes() == expected.replace("\n", line_end).encode(
        encoding
    )


def test_a_criterion_inside_a_constant_initialiser_leaves_it_constant(root, tmp_path):
    (root / "main.c").write_text("int table[] = {1, 2 * (3 + 4), 5};\n")
    assert extract(root, tmp_path / "out", criterion="main.c:1:3 + 4") == 0
    assert (tmp_path / "out/main.c").read_text() == "int table[] = {0, 2 * (3 + 4), 0};\n"

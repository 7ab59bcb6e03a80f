from typing import NamedTuple

import pytest

from slicelens.cli.main import run
from tests.support import write_files

SOURCE = """\
int scale(int n) { return n * 2; }
int main(int argc, char **argv) {
  int total = 0, count = 0;
  if (argc > 1)
    total = scale(argc);
  count = 3;
  return total + count;
}
"""


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def slicelens(tmp_path, monkeypatch, capsys):
    """Runs a command line in process, in a folder with `a.c`."""
    write_files(tmp_path, {"a.c": SOURCE})
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
    return lambda *words: Outcome(run(words), *capsys.readouterr())

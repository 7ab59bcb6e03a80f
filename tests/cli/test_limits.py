"""Past a limit the command still answers, under a cap on memory."""

import resource
import subprocess

import pytest

from benchmarks.client import SLICELENS
from tests.support import write_files

CAP = 2 << 30
C = "int f(int a) {{\n  int x = 0;\n  a++;\n  {}\n  return x;\n}}\n"
DOUBLING = "".join(f"#define M{i + 1} M{i} M{i}\n" for i in range(60))
CASES = {
    "is too big": {
        "a.c": '#include "a.h"\n' + C.format("M60;"),
        "a.h": "#define M0 x += a;\n" + DOUBLING,
    },
    "includes are too deep": {
        "a.c": '#include "a.h"\n' + C.format("x = a;"),
        "a.h": '#include "a.h"\n' * 2,
    },
    "nested too deeply": {
        "A.java": "class A {\n" + C.format("{" * 40_000 + "x = a;" + "}" * 40_000) + "}"
    },
}


@pytest.mark.parametrize("message", CASES)
def test_the_limit_is_named_and_what_matters_is_kept(message, tmp_path):
    write_files(tmp_path, CASES[message])
    done = subprocess.run(
        [*SLICELENS, "slice", f"{next(iter(CASES[message]))}:6:x"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    assert done.returncode == 0, done.stderr
    assert message in done.stdout
    assert "> 4 |   a++;" in done.stdout

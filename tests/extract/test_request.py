"""`slicelens/extract`, through a real server."""

from benchmarks.client import Client, at
from tests.lsp.places import position_of
from tests.support import write_files

FILES = {
    "add.c": "int add(int a, int b) {\n  return a + b;\n}\n",
    "add.h": "int add(int a, int b);\n",
    "idle.c": "int idle(void) { return 0; }\n",
    "main.c": "int main(void) { return 0; }\n",
}
UNSAVED = """\
#include "add.h"
int main(int argc, char **argv) {
  int other = 1;
  int sum = add(argc, 2);
  return sum;
}
"""


def test_the_buffer_is_reduced_and_comes_first(tmp_path):
    write_files(tmp_path, FILES)
    uri = (tmp_path / "main.c").as_uri()
    with Client() as client:
        client.initialize()
        client.open(uri, UNSAVED)
        answer = client.request("slicelens/extract", at(uri, position_of(UNSAVED, "return |sum")))
        assert client.request("slicelens/extract", at(uri, position_of(UNSAVED, "#|inc"))) is None
    assert answer["files"] == [
        {"uri": uri, "text": UNSAVED.replace("  int other = 1;\n", "")},
        {"uri": (tmp_path / "add.c").as_uri(), "text": FILES["add.c"]},
        {"uri": (tmp_path / "idle.c").as_uri(), "text": ""},
    ]
    assert (tmp_path / "main.c").read_text() == FILES["main.c"]

"""`slicelens/impact` through a real server."""

import subprocess

import pytest

from benchmarks.client import ServerError
from tests.lsp.places import text_of
from tests.support import write_files

SOURCE = """\
int rate(void) { return 5; }
int price(int n) { return n * rate(); }
int other(void) { return 1; }
"""
EDITED = SOURCE.replace("5", "6")
DIFF = """\
--- a/a.c
+++ b/a.c
@@ -1 +1 @@
-int rate(void) { return 5; }
+int rate(void) { return 6; }
"""


def names(answer):
    return [(each["name"], each["distance"]) for each in answer["functions"]]


def test_an_unsaved_buffer_counts(client, tmp_path):
    write_files(tmp_path, {"a.c": SOURCE})
    identity = ["-c", "user.name=n", "-c", "user.email=n@example.com"]
    for words in (["init", "-q"], ["add", "a.c"], [*identity, "commit", "-qm", "first"]):
        subprocess.run(["git", *words], cwd=tmp_path, check=True)
    uri = (tmp_path / "a.c").as_uri()
    client.initialize(tmp_path)
    unchanged = client.request("slicelens/impact", {"slice": True})
    assert (unchanged["changes"], unchanged["functions"], unchanged["slice"]) == ([], [], None)

    client.open(uri, EDITED)
    answer = client.request("slicelens/impact", {"slice": True, "overview": True})
    assert names(answer) == [("rate", 0), ("price", 1)]
    assert "rate()" in text_of(EDITED, answer["slice"]["files"][0]["ranges"])
    assert answer["slice"]["overview"]["lineCount"] == 2
    assert names(client.request("slicelens/impact", {"depth": 0})) == [("rate", 0)]
    assert "slice" not in client.request("slicelens/impact")
    with pytest.raises(ServerError, match="nowhere") as raised:
        client.request("slicelens/impact", {"revision": "nowhere"})
    assert raised.value.code == -32803


def test_a_diff_needs_no_repository_and_a_file_names_the_project(shared_client, tmp_path):
    write_files(tmp_path, {"a.c": EDITED})
    project = {"textDocument": {"uri": (tmp_path / "a.c").as_uri()}}
    answer = shared_client.request("slicelens/impact", project | {"diff": DIFF})
    assert names(answer) == [("rate", 0), ("price", 1)]
    for params, message in (
        (project, "repository"),
        ({}, "no folder is open"),
        (project | {"diff": DIFF, "revision": "HEAD"}, "must not both"),
    ):
        with pytest.raises(ServerError, match=message):
            shared_client.request("slicelens/impact", params)

"""Buffers and files, wherever they are and whatever the client calls them."""

import pytest

from benchmarks.client import ServerError
from tests.lsp.places import position_of, text_of
from tests.support import write_files

MAIN = "int helper(int);\nint main(int n) {\n  int a = helper(n), b = 2;\n  return a;\n}\n"
HELPER = "int helper(int n) { return n + 1; }\n"
CURSOR = position_of(MAIN, "return |a")


def uris(result):
    return [file["uri"] for file in result["files"]]


@pytest.mark.parametrize(
    "uri", ["untitled:Untitled-1", "file:///c%3A/My%20Code/a.c", "vscode-vfs://host/a.c"]
)
def test_a_buffer_that_is_not_on_disk(shared_client, uri):
    shared_client.open(uri, MAIN, "c")
    result = shared_client.slice(uri, CURSOR, scope="workspace")
    assert uris(result) == [uri]
    assert "b = 2" in text_of(MAIN, result["files"][0]["dimmed"])
    shared_client.close(uri)


def test_a_buffer_with_a_mark_and_old_line_ends(shared_client, tmp_path):
    uri, text = (tmp_path / "a.c").as_uri(), "\ufeff// Top.\r" + MAIN.replace("\n", "\r")
    shared_client.open(uri, text)
    result = shared_client.slice(uri, position_of(text, "return |a"))
    assert "a = helper(n)" in text_of(text, result["files"][0]["ranges"])


def test_other_languages_have_nothing_to_slice(shared_client, tmp_path):
    shared_client.open(uri := (tmp_path / "a.py").as_uri(), MAIN, "python")
    assert shared_client.slice(uri, CURSOR) is None


def test_a_missing_file_is_named(shared_client, tmp_path):
    with pytest.raises(ServerError, match=r"gone\.c: no such file"):
        shared_client.slice((tmp_path / "gone.c").as_uri(), CURSOR)


def test_unsaved_text_counts_until_it_is_closed(shared_client, tmp_path):
    write_files(tmp_path, {"main.c": MAIN, "helper.c": HELPER})
    main, helper = (tmp_path / "main.c").as_uri(), (tmp_path / "helper.c").as_uri()

    def lit():
        return text_of(MAIN, shared_client.slice(main, CURSOR)["files"][0]["ranges"])

    shared_client.open(helper, HELPER.replace("n + 1", "1"))
    assert "int n" not in lit()
    shared_client.close(helper)
    assert "int n" in lit()


def test_include_lists_a_file_with_nothing_lit(shared_client, tmp_path):
    write_files(tmp_path, {"main.c": MAIN, "other.c": "static int other(void) { return 1; }"})
    main, other = (tmp_path / "main.c").as_uri(), (tmp_path / "other.c").as_uri()
    file = shared_client.slice(main, CURSOR, scope="workspace", include=[other])["files"][1]
    assert (file["uri"], file["ranges"], len(file["dimmed"])) == (other, [], 1)


def test_folders_links_and_settings(client, tmp_path):
    write_files(tmp_path, {"real/main.c": MAIN, "lib é/helper.c": HELPER})
    (tmp_path / "app").symlink_to("real")
    app, library = tmp_path / "app", tmp_path / "lib é"
    main, helper = (app / "main.c").as_uri(), (library / "helper.c").as_uri()
    client.initialize(app)

    def files_after(method, params):
        client.notify(f"workspace/{method}", params)
        return uris(client.request("slicelens/slice", {"union": True}))

    assert uris(client.slice(main, CURSOR, scope="workspace", union=True)) == [main]
    folder = [{"uri": library.as_uri(), "name": "library"}]
    assert files_after("didChangeWorkspaceFolders", {"event": {"added": folder}}) == [helper, main]
    for exclude, expected in ((["helper.c"], [main]), ([], [helper, main])):
        settings = {"settings": {"slicelens": {"exclude": exclude}}}
        assert files_after("didChangeConfiguration", settings) == expected
    assert files_after("didChangeWorkspaceFolders", {"event": {"removed": folder}}) == [main]


def test_changes_on_disk_bring_a_refresh(client, tmp_path):
    write_files(tmp_path, {"main.c": MAIN, "helper.c": HELPER})
    watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    client.initialize(tmp_path, capabilities=watching)
    (registration,) = client.notification("client/registerCapability")["registrations"]
    assert {"globPattern": "**/*.c"} in registration["registerOptions"]["watchers"]
    main = (tmp_path / "main.c").as_uri()
    client.slice(main, CURSOR, scope="workspace", union=True)
    # As on switching branches, and with no word from the client.
    (tmp_path / "helper.c").rename(tmp_path / "moved.c")
    write_files(tmp_path, {"main.c": "\n\n" + MAIN})
    client.notification("slicelens/refresh")
    result = client.request("slicelens/slice", {"union": True})
    assert uris(result) == [main, (tmp_path / "moved.c").as_uri()]
    assert result["criteria"][0]["range"]["start"] == CURSOR | {"line": CURSOR["line"] + 2}

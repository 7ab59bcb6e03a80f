"""Slicing in an editor that has no plugin."""

import pytest

from benchmarks.client import ServerError
from tests.lsp.places import position_of, text_of

MAIN = """\
int g(int);
int f(int n) {
  int a = g(n);
  int b = 2;
  return a;
}
"""
ADD_B = "Add b to the slice"
OTHER = "int calls;\nint g(int n) { calls++; return n; }\n"


def actions_at(client, uri, marked, text=MAIN, **context):
    position = position_of(text, marked)
    params = {"textDocument": {"uri": uri}, "range": {"start": position, "end": position}}
    found = client.request("textDocument/codeAction", params | {"context": context})
    return {action["title"]: action for action in found}


def faded(client, uri, text):
    """The text that the next diagnostics for the file cover."""
    message = client.wait_for(
        lambda each: (
            each.get("method") == "textDocument/publishDiagnostics" and each["params"]["uri"] == uri
        )
    )
    diagnostics = message["params"]["diagnostics"]
    assert all((each["severity"], each["tags"]) == (4, [1]) for each in diagnostics)
    return " ".join(text_of(text, [each["range"] for each in diagnostics]).split())


def test_slice_add_edit_and_clear(client, tmp_path):
    main, other = (tmp_path / "main.c").as_uri(), (tmp_path / "other.c").as_uri()
    (tmp_path / "other.c").write_text(OTHER)
    commands = client.initialize(tmp_path)["capabilities"]["executeCommandProvider"]["commands"]
    client.open(main, MAIN)

    def choose(title, marked, text=MAIN):
        action = actions_at(client, main, marked, text)[title]
        assert action["command"] in commands
        client.request("workspace/executeCommand", action)

    offered = actions_at(client, main, "return |a")
    assert list(offered)[:2] == ["Slice backward from a", "Slice forward from a"]
    assert all(title.startswith("Slice ") for title in offered)
    choose("Slice backward from a", "return |a")
    assert faded(client, main, MAIN) == "int b = 2; return"

    client.open(other, OTHER)
    assert "calls++;" in faded(client, other, OTHER)

    edited = MAIN.replace("int b = 2;", "int b = 2; int c = 3;")
    client.change(main, edited)
    assert faded(client, main, edited) == "int b = 2; int c = 3; return"

    choose("Add b to the slice", "int |b", edited)
    assert faded(client, main, edited) == "int c = 3; return"

    choose("Clear the slice", "int |b", edited)
    assert faded(client, main, edited) == faded(client, other, OTHER) == ""
    assert "Clear the slice" not in actions_at(client, main, "int |b", edited)


@pytest.mark.parametrize(
    ("limit", "fades_guard", "fades_callee"),
    [
        ("", False, True),
        (": value only", True, True),
        (": this function only", False, False),
        (": value only, in this function", True, False),
    ],
)
def test_a_narrower_slice_keeps_its_limit_when_extended(
    client, tmp_path, limit, fades_guard, fades_callee
):
    text = OTHER + MAIN.replace("int b = 2;", "if (n < 0) return 0;\n  int b = 2;")
    client.initialize(tmp_path)
    client.open(uri := (tmp_path / "main.c").as_uri(), text)
    for title, marked in (f"Slice backward from a{limit}", "return |a"), (ADD_B, "int |b"):
        client.request("workspace/executeCommand", actions_at(client, uri, marked, text)[title])
        shown = faded(client, uri, text)
        assert ("n < 0" in shown, "calls++" in shown) == (fades_guard, fades_callee)


def test_a_client_with_a_plugin_is_offered_nothing(client, tmp_path):
    capabilities = client.initialize(initializationOptions={"plugin": True})["capabilities"]
    assert capabilities.keys().isdisjoint({"codeActionProvider", "executeCommandProvider"})
    client.open(uri := (tmp_path / "main.c").as_uri(), MAIN)
    assert actions_at(client, uri, "return |a") == {}


def test_nothing_runs_on_save(shared_client, tmp_path):
    shared_client.open(uri := (tmp_path / "main.c").as_uri(), MAIN)
    assert actions_at(shared_client, uri, "return |a", only=["source.fixAll"]) == {}


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ({"command": "other"}, "must be one of"),
        ({"command": "slicelens.showSlice"}, "one argument"),
    ],
)
def test_a_bad_command_is_refused(shared_client, params, cause):
    with pytest.raises(ServerError, match=cause):
        shared_client.request("workspace/executeCommand", params)

"""Declarations as criteria, through the server."""

import pytest

from tests.lsp.test_union import Scene

SOURCE = """\
#define RATE 3
enum { BASE = 10 };
struct cart { int count; int total; };
int level;
void set(struct cart *c, int n) { c->count = n; c->total = RATE; level = BASE; }
int get(struct cart *c) {
  int bare;
  bare = c->count;
  return bare;
}
int get_level(void) { return level; }
"""


@pytest.fixture
def scene(shared_client, tmp_path):
    scene = Scene(shared_client, tmp_path / "a.c")
    scene.replace(scene.text, SOURCE)
    return scene


@pytest.mark.parametrize("scope", ["function", "workspace"])
@pytest.mark.parametrize(
    ("marked", "direction", "lit", "unlit"),
    [
        ("define RA|TE", "forward", "->total = RATE", "BASE"),
        ("{ BASE| =", "forward", "level = BASE", "RATE"),
        ("int |count", "forward", "->count return bare", "= n"),
        ("int count|;", "backward", "c->count = n", "bare"),
        ("int |level;", "forward", "return level", "BASE"),
        ("int |level;", "backward", "level = BASE", "return level"),
        ("int |bare;", "backward", "bare = c->count", "return bare"),
    ],
)
def test_a_cursor_on_a_declared_name(scene, scope, marked, direction, lit, unlit):
    result = scene.add(marked, union=False, direction=direction, scope=scope)
    assert result["criteria"][0]["text"] in marked.replace("|", "")
    assert lit in scene.shown(result) and unlit not in scene.shown(result)


def test_a_pinned_declaration_follows_edits_and_gains_new_uses(scene):
    scene.add("int |count", direction="forward", scope="workspace")
    scene.replace("struct cart {", "\nstruct cart { int first;")
    scene.replace("return level;", "struct cart c = {0}; return c.count;")
    result = scene.union()
    assert [each["text"] for each in result["criteria"]] == ["count"]
    assert "return c.count" in scene.shown(result)

import pytest

from benchmarks.client import ServerError
from tests.lsp.places import position_of, text_of

SOURCE = """\
int f(int n) {
  int base = n * 2 + n * 3 + n * 4;
  int a = base + 1;
  int b = base + 2;
  int c = 3;
  return a + b + c;
}
"""


class Scene:
    def __init__(self, client, path):
        self.client, self.uri, self.text = client, path.as_uri(), SOURCE
        client.request("slicelens/clear")
        client.open(self.uri, SOURCE)

    def add(self, marked, union=True, **params):
        return self.client.slice(self.uri, position_of(self.text, marked), union=union, **params)

    def union(self):
        return self.client.request("slicelens/slice", {"union": True})

    def replace(self, old, new):
        self.text = self.text.replace(old, new)
        self.client.change(self.uri, self.text)

    def shown(self, result, kind="ranges"):
        return text_of(self.text, result["files"][0][kind])


@pytest.fixture
def scene(shared_client, tmp_path):
    return Scene(shared_client, tmp_path / "a.c")


@pytest.mark.parametrize("scope", ["function", "workspace"])
def test_a_second_criterion_walks_and_reports_only_what_is_new(scene, scope):
    first = scene.add("return |a", scope=scope)
    assert first["files"][0]["added"] == first["files"][0]["ranges"]
    alone, second = (scene.add("+ |b +", union, scope=scope) for union in (False, True))
    assert "a = base + 1" in scene.shown(second)
    assert "b = base + 2" in scene.shown(second, "added")
    assert "n * 2" not in scene.shown(second, "added")
    assert 0 < second["stats"]["edgesTraversed"] < alone["stats"]["edgesTraversed"]
    again = scene.add("+ |b +", scope=scope)
    assert (again["files"][0]["added"], again["stats"]["edgesTraversed"]) == ([], 0)
    assert [each["text"] for each in again["criteria"]] == ["a", "b"]


def test_adjusting_changes_every_criterion_and_keeps_its_id_and_direction(scene):
    scene.replace("  int a =", "  if (n < 0) return 0;\n  int a =")
    scene.add("return |a")
    scene.add("return |a", scope="workspace")
    before = scene.add("int |c", direction="forward")
    assert [each["id"] - before["criteria"][0]["id"] for each in before["criteria"]] == [0, 1, 2]
    assert "n < 0" in scene.shown(before)

    assert scene.client.request("slicelens/adjust", {"grade": "value"}) is None
    after = scene.union()
    assert after["criteria"] == before["criteria"][::2]
    assert "n < 0" not in scene.shown(after)
    assert "return a + c;" in scene.shown(after)

    with pytest.raises(ServerError, match="depth must not be negative"):
        scene.client.request("slicelens/adjust", {"depth": -1})
    assert scene.union()["files"] == after["files"]
    scene.client.request("slicelens/adjust", {})
    assert "n < 0" in scene.shown(scene.union())


def test_other_requests_leave_the_union_alone(scene):
    assert scene.union() is None
    scene.add("return |a")
    assert "added" not in scene.add("+ |c;", union=False)["files"][0]
    assert scene.add("{|\n") is None
    assert [each["text"] for each in scene.union()["criteria"]] == ["a"]


def test_removing_and_clearing(scene):
    number = scene.add("return |a")["criteria"][0]["id"]
    scene.add("+ |c;")
    rest = scene.client.request("slicelens/remove", {"id": number})
    assert rest["files"][0]["ranges"] == scene.add("+ |c;", union=False)["files"][0]["ranges"]
    assert scene.client.request("slicelens/clear", {}) is None
    assert scene.union() is None


def test_criteria_move_with_edits_and_the_union_stays_right(scene):
    scene.add("return |a")
    scene.client.change(scene.uri, "// Above.\n", position_of(SOURCE, "|int f"))
    scene.text = "// Above.\n" + SOURCE
    scene.replace("  return a", "  a = c;\n  return  a")
    added = scene.add("+ |b +")
    assert added["criteria"][0]["range"]["start"] == position_of(scene.text, "return  |a")
    assert "c = 3" in scene.shown(added) and "a = base" not in scene.shown(added)
    assert "n * 2" in scene.shown(added, "added") and "c = 3" not in scene.shown(added, "added")
    scene.replace("return  a + b", "return  b")
    assert [each["text"] for each in scene.union()["criteria"]] == ["b"]


def test_each_criterion_keeps_its_direction(scene):
    scene.add("int |c", direction="forward")
    shown = scene.shown(scene.add("int |a"))
    assert "return" in shown and "n * 2" in shown and "b = base" not in shown


def test_a_chop_takes_any_form_of_place(scene):
    end = position_of(SOURCE, "return |a")
    forms = [
        end,
        {"textDocument": {"uri": scene.uri}, "position": end},
        {"uri": scene.uri, "range": {"start": end, "end": end}},
    ]
    for form in forms:
        shown = scene.shown(scene.add("int |base", union=False, to=form))
        assert "a = base" in shown and "b = base" not in shown and "n * 2" not in shown

"""A cursor in inactive code gets a slice under a configuration that switches it on."""

import pytest

from benchmarks.client import ServerError
from tests.lsp.places import position_of, text_of

SOURCE = """\
int f(int n) {
  int a = n + 1;
  int b = n + 2;
#ifdef __linux__
  n = b;
#elif defined(_WIN32)
#if LEVEL > 1
  n = a;
#endif
#endif
#if 0
  n = a * b;
#endif
  return n;
}
"""


@pytest.fixture
def ask(shared_client, tmp_path):
    uri = (tmp_path / "a.c").as_uri()
    shared_client.request("slicelens/clear")
    shared_client.open(uri, SOURCE)
    return lambda marked, **params: shared_client.slice(uri, position_of(SOURCE, marked), **params)


@pytest.mark.parametrize("scope", ["function", "workspace"])
def test_it_is_switched_on_for_that_slice_only(ask, scope):
    before = ask("return |n", scope=scope)["files"]
    for _ in range(2):
        switched = ask("n = |a;", scope=scope)
        lit = text_of(SOURCE, switched["files"][0]["ranges"])
        assert "n + 1" in lit and "n + 2" not in lit
        assert any("_WIN32" in each["message"] for each in switched["assumptions"])
    assert ask("return |n", scope=scope)["files"] == before


def test_no_configuration_switches_on_what_is_under_if_0(ask):
    assert ask("n = |a * b") is None


def test_a_union_says_how_to_switch_it_on(ask):
    with pytest.raises(ServerError, match="list LEVEL, _WIN32, __linux__ under `unknown`"):
        ask("n = |a;", union=True)

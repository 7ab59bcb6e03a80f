"""A fault costs one function or one file, is reported, and dims nothing that may matter."""

import pytest

from benchmarks.generated import chain_of_files
from benchmarks.soak import comparable
from slicelens import Workspace
from slicelens.indexing import index, lowering, worker_pool
from slicelens.queries.checking import check as check_workspace
from tests.support import texts, workspace_of

SOURCE = """\
static int shared;
static void broken(void) { shared = 7; }
int f(int n) {
  int other = n * 3;
  broken();
  return shared;
}
"""


@pytest.fixture
def broken_function(monkeypatch):
    body = lowering.Body

    def faulty(path, function, position):
        if function.name == "broken":
            raise KeyError("surprise")
        return body(path, function, position)

    monkeypatch.setattr(lowering, "Body", faulty)


@pytest.mark.expects_fault
def test_a_function_that_cannot_even_be_opaque_is_kept_and_reported(broken_function):
    with workspace_of(SOURCE) as workspace:
        result = workspace.slice("main.c:6:shared")
        inside = workspace.slice("main.c:2")
        report = check_workspace(workspace)
    dimmed = " ".join(texts(result.files[0], "dimmed"))
    assert "other" in dimmed
    assert "broken" not in dimmed and "7" not in dimmed
    assert not result.complete and not inside.complete
    assert any("KeyError: 'surprise'" in remark.message for remark in result.assumptions)
    assert (report.functions, report.exact, len(report.failed)) == (2, 1, 1)


FAULTY = {
    "main.c": """\
static int shared, seed, spare;
static int next(void) { return seed + 1; }
static int start = 40 + 2;
static void broken(int by) { shared = next() + by; }
int main(int n) {
  spare = n * 3;
  seed = start;
  broken(5);
  return shared;
}
""",
    "Main.java": """\
class Main { static int shared, seed, spare;
  static int next() { return seed + 1; }
  static int start = 40 + 2;
  static void broken(int by) { shared = next() + by; }
  static int f(int n) {
    int spare = n * 3;
    seed = start;
    broken(5);
    return shared;
} }
""",
}


@pytest.mark.parametrize("name", FAULTY)
@pytest.mark.parametrize("unit", ["broken", "start"])
@pytest.mark.expects_fault
def test_a_fault_costs_one_function(name, unit, monkeypatch):
    with workspace_of({name: FAULTY[name]}) as workspace:
        frontend = workspace.lowering(f"{workspace.root}/{name}").frontend
        lower = frontend.lower

        def faulty(path, piece):
            if piece.name.endswith(unit):
                raise KeyError("surprise")
            return lower(path, piece)

        monkeypatch.setattr(frontend, "lower", faulty)
        result = workspace.slice(f"{name}:9:shared")
        report = check_workspace(workspace)
    dimmed = " ".join(texts(result.files[0], "dimmed"))
    assert "n * 3" in dimmed
    assert not any(text in dimmed for text in ("seed + 1", "40", "by", "= start", "5"))
    assert result.complete
    assert any("KeyError: 'surprise'" in remark.message for remark in result.assumptions)
    assert len(report.failed) == 1 and not report.approximated


@pytest.fixture
def with_workers(monkeypatch):
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    files, criterion = chain_of_files("c", 4)
    with workspace_of(files, workers=2) as workspace:
        yield workspace, criterion


def kill_workers_at(monkeypatch, name, times):
    ask, killed = worker_pool._ask, []

    def ask_a_dead_worker(process, message):
        if name.encode() in message and b"Task" in message and len(killed) < times:
            killed.append(process)
            process.kill()
            process.wait()
        return ask(process, message)

    monkeypatch.setattr(worker_pool, "_ask", ask_a_dead_worker)
    return killed


@pytest.mark.expects_fault
def test_a_killed_worker_costs_nothing(with_workers, monkeypatch):
    workspace, criterion = with_workers
    killed = kill_workers_at(monkeypatch, "part1.c", times=1)
    expected = Workspace(workspace.root).slice(criterion).to_json()
    assert comparable(workspace.slice(criterion).to_json()) == comparable(expected)
    assert len(killed) == 1


@pytest.mark.expects_fault
def test_a_file_that_kills_two_workers_is_opaque(with_workers, monkeypatch):
    workspace, criterion = with_workers
    kill_workers_at(monkeypatch, "part1.c", times=2)
    result = workspace.slice(criterion)
    assert result.complete and len(result.files) == 4
    assert any("worker process died" in remark.message for remark in result.assumptions)
    assert check_workspace(workspace).exact == 3


@pytest.mark.expects_fault
def test_a_file_that_kills_every_worker_costs_that_file(with_workers, monkeypatch):
    workspace, _ = with_workers
    kill_workers_at(monkeypatch, "part1.c", times=9)
    report = check_workspace(workspace)
    assert report.exact == 3
    assert [remark.document.path for remark in report.failed] == [f"{workspace.root}/part1.c"]


def test_without_processes_the_work_is_done_here(with_workers, monkeypatch):
    monkeypatch.setattr(worker_pool.sys, "executable", "/no/such/python")
    assert check_workspace(with_workers[0]).exact == 4


def test_workers_import_nothing_from_the_current_folder(with_workers, monkeypatch, tmp_path):
    (tmp_path / "pickle.py").write_text("open('ran', 'w')")
    monkeypatch.chdir(tmp_path)
    assert check_workspace(with_workers[0]).exact == 4
    assert not (tmp_path / "ran").exists()

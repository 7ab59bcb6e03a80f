import json

import pytest

from soundness.__main__ import main


def test_a_clean_run_prints_its_counts_and_can_be_resumed(tmp_path, capsys):
    options = ["--criteria", "1", "--check", "grades", "--out", str(tmp_path)]
    assert main(["c", "--seeds", "0-1", *options]) == 0
    assert "| programs checked | 2 |" in capsys.readouterr().out
    assert main(["c", "--seeds", "0-2", *options, "--resume"]) == 0
    assert "| programs checked | 3 |" in capsys.readouterr().out
    journal = (tmp_path / "c-ppdg.jsonl").read_text().splitlines()
    assert [json.loads(line)["seed"] for line in journal] == [0, 1, 2]


def test_a_share_of_a_run_is_divided_among_processes(tmp_path, capsys):
    arguments = "mazes --seeds 0-29 --size 0.1 --jobs 2 --check extraction --criteria 1 --out"
    assert main([*arguments.split(), str(tmp_path)]) == 0
    assert "| programs checked | 3 |" in capsys.readouterr().out
    journal = (tmp_path / "mazes-ppdg.jsonl").read_text().splitlines()
    assert sorted(json.loads(line)["seed"] for line in journal) == [0, 1, 2]


def test_a_failure_is_saved_with_its_evidence(tmp_path, capsys):
    arguments = "c --features jumps --seeds 0-3 --jumps pdg --check extraction --no-shrink --out"
    assert main([*arguments.split(), str(tmp_path)]) == 1
    assert "FAILED" in capsys.readouterr().err
    saved = min(tmp_path.glob("*/failure.txt")).parent
    original, extracted = (saved / name / "main.c" for name in ("program", "extraction"))
    assert len(extracted.read_text()) < len(original.read_text())


def test_a_run_that_checks_nothing_fails(tmp_path, capsys):
    # This Csmith program never ends.
    assert main(["csmith", "--seeds", "0", "--out", str(tmp_path)]) == 1
    assert "| programs skipped | 1 |" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("rust", "no source 'rust'"),
        ("c --seeds 9-3", "neither N nor FIRST-LAST"),
        ("c --size 2", "not a number above 0 and at most 1"),
        ("c --jobs 0", "not a positive whole number"),
        ("java --features gotos", "no feature 'gotos'"),
        ("csmith --features jumps", "--features is for"),
    ],
)
def test_bad_arguments_are_named(capsys, arguments, cause):
    with pytest.raises(SystemExit, match="2"):
        main(arguments.split())
    assert cause in capsys.readouterr().err

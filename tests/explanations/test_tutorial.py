"""Follows docs/tutorial.md, so that what it shows stays true."""

import re
import shutil
import subprocess

from slicelens.cli.main import run


def test_the_tutorial(request, tmp_path, monkeypatch, capsys):
    root = request.config.rootpath
    shutil.copytree(root / "examples/checkout", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NO_COLOR", "1")
    tutorial = (root / "docs/tutorial.md").read_text()
    blocks = re.findall(r"^```(text|console|diff)\n(.*?)^```", tutorial, re.DOTALL | re.MULTILINE)
    assert {kind for kind, _ in blocks} == {"text", "console", "diff"}
    for kind, block in blocks:
        if kind == "text":
            assert block in receipt()
        elif kind == "diff":
            old, new = ("".join(re.findall(f"(?m)^[{sign}](.*\n)", block)) for sign in "-+")
            source = tmp_path / "receipt.c"
            source.write_text(source.read_text().replace(old, new))
        else:
            command, shown = block.split("\n", 1)
            assert run(command.split()[2:]) == 0
            output = capsys.readouterr().out
            for part in shown.split("...\n"):
                assert part in output
    assert re.search(r"Goods +100\.00", receipt())


def receipt():
    subprocess.run("gcc *.c -o checkout", shell=True, check=True)
    return subprocess.run(["./checkout"], capture_output=True, text=True, check=True).stdout

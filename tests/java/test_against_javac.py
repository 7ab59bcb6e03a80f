"""The labelled cases compile, and each call in them means the overload that javac says it does."""

import re
import subprocess
from pathlib import Path

from slicelens.ir import ops
from tests.java.hosts import Project, path_of
from tests.support import read_case, strip_labels, write_files

HERE = Path(__file__).parent
CASES = sorted((HERE.parent / "cases").glob("java_*/*.java"))


def test_every_call_reaches_the_overload_that_javac_chooses(tmp_path):
    files = {name: text for case in CASES for name, text in read_case(case).items()}
    files, _ = strip_labels(files)
    write_files(tmp_path, files)
    command = ["java", HERE / "Resolutions.java", *files]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert output.returncode == 0, output.stderr
    expected = [line.split("\t") for line in output.stdout.splitlines()]
    assert {name for name, *_ in expected} >= {"Overloads.java", "MethodReferences.java"}

    project = Project(files)
    calls = {name: calls_by_end(project, name) for name in files}
    missed = [
        (name, files[name][: int(end)].rpartition("\n")[2], method, parameters)
        for name, end, method, parameters in expected
        if not any(means(call, method, parameters) for call in calls[name].get(int(end), ()))
    ]
    assert missed == []


def calls_by_end(project, name):
    calls = {}
    for unit in project.outline(name).units:
        for function in project.frontend.lower(path_of(name), unit).functions:
            for op, detail, tokens in zip(
                function.ops, function.details, function.tokens, strict=True
            ):
                for end in tokens[1::2] if op == ops.CALL else ():
                    calls.setdefault(unit.start + end, []).append(detail.name)
    return calls


def means(call, method, parameters):
    """`call` is a selector or a symbol. A symbol spells a type variable as the source does."""
    if "(" not in call:
        count = len(parameters.split(",")) if parameters else 0
        return call == f"{method}/{count}/{parameters}".removesuffix("/")
    name, written = re.fullmatch(r".*?([\w<>]+)\(([^()]*)\)", call).groups()
    pattern = re.sub(r"\b[A-Z]\b", r"\\w+", re.escape(re.sub(r"\w+\.", "", written)))
    return name == method and re.fullmatch(pattern, parameters) is not None

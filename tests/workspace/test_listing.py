import random
import subprocess

import pytest

from slicelens import InputError, Workspace
from slicelens.files.listing import list_sources
from slicelens.files.roots import find_root
from tests.support import write_files


def listed(root, **settings):
    workspace = Workspace(root, **settings)
    paths = [path for each in workspace.languages() for path in workspace.index(each).files]
    return sorted(path.removeprefix(f"{root}/") for path in paths)


def test_ignore_files_nest_and_negate(tmp_path):
    names = ["a.c", "gen_a.c", "build/b.c", "src/gen_b.c", "src/c.h", "src/C.java", ".hidden/d.c"]
    write_files(tmp_path, dict.fromkeys([*names, "notes.txt"], ""))
    write_files(
        tmp_path, {".gitignore": "build/\ngen_*\n!\n[z-a]\n", "src/.gitignore": "!gen_b.c\n/c.h"}
    )
    assert listed(tmp_path) == ["a.c", "src/C.java", "src/gen_b.c"]


def test_the_repository_around_the_root_counts_unless_it_ignores_the_root(tmp_path):
    names = [".git/HEAD", "app/a.c", "app/out/b.c", "out/kept/c.c"]
    write_files(tmp_path, dict.fromkeys(names, "") | {".gitignore": "out/"})
    assert listed(tmp_path / "app") == ["a.c"]
    assert listed(tmp_path / "out/kept") == ["c.c"]


def test_exclude_comes_from_the_settings_and_the_client(tmp_path):
    write_files(tmp_path, dict.fromkeys(["a.c", "b.c", "test/c.c", "gen.c"], ""))
    write_files(
        tmp_path, {"slicelens.toml": 'exclude = ["test/", "!gen.c"]', ".gitignore": "gen.c"}
    )
    assert listed(tmp_path, exclude=["b.*"]) == ["a.c", "gen.c"]


def test_an_excluded_file_can_still_be_sliced(tmp_path):
    write_files(tmp_path, {"a.c": "int f(int n) { return n; }", ".gitignore": "a.c"})
    assert Workspace(tmp_path).slice("a.c:1").files[0].ranges


def test_links_are_followed_once(tmp_path):
    write_files(tmp_path, {"root/a.c": "", "library/b.c": "", "unrelated/c.c": ""})
    for link, target in {"one": "../library", "two": "../library", "up": "..", "no.c": "x"}.items():
        (tmp_path / "root" / link).symlink_to(target)
    (tmp_path / "library/loop").symlink_to(".")
    assert listed(tmp_path / "root") == [str(tmp_path / "library/b.c"), "a.c"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("exclude = [", "slicelens.toml"),
        ('exclude = "build"', "must be a list"),
        ("exlude = []", "unknown setting 'exlude'"),
        ("c = 1", "must be a table"),
    ],
)
def test_bad_settings_name_the_cause(tmp_path, text, cause):
    write_files(tmp_path, {"slicelens.toml": text})
    with pytest.raises(InputError, match=cause):
        listed(tmp_path)


@pytest.mark.parametrize(
    ("markers", "root"),
    [
        ({}, "top/app/src"),
        ({"top/.git/HEAD": ""}, "top"),
        ({"top/.git/HEAD": "", "top/app/compile_commands.json": "[]"}, "top/app"),
        ({"top/pom.xml": "<module>other</module>", "top/app/pom.xml": ""}, "top/app"),
        ({"top/pom.xml": "<module>app</module>", "top/app/pom.xml": ""}, "top"),
        ({"settings.gradle": "include ':top:app'", "top/app/build.gradle": ""}, "."),
        ({"top/pom.xml": "<module>app</module>", "top/app/slicelens.toml": ""}, "top/app"),
    ],
)
def test_root(tmp_path, markers, root):
    write_files(tmp_path, markers)
    assert find_root(str(tmp_path / "top/app/src/A.java")) == str(tmp_path / root)


def test_suffixes_in_capitals_count_unless_they_mean_another_language(tmp_path):
    write_files(tmp_path, dict.fromkeys(["A.JAVA", "B.H", "C.C"], ""))
    assert listed(tmp_path) == ["A.JAVA", "B.H"]


def test_the_setting_brings_back_all_of_a_folder(tmp_path):
    write_files(tmp_path, {"gen/deep/a.c": "", "gen/.gitignore": "*"})
    assert listed(tmp_path, exclude=["!gen/"]) == ["gen/deep/a.c"]


PIECES = r"a b ab a.c b.c *.c * * ** ** ? a* *b* ?.c [ab] [!a].c [a-b]* [[:alpha:]] [b \a []a]"


def _random_rules(rng):
    def pattern():
        path = "/".join(rng.choices(PIECES.split(), k=rng.choice([1, 1, 1, 2, 2, 3, 4])))
        return (
            rng.choice(["", "", "/", "!", "!", "!/", "#"]) + path + rng.choice(["", "", "/", " "])
        )

    start = rng.choice([[], [], ["*", "!*/"]])
    return "".join(f"{line}\n" for line in [*start, *(pattern() for _ in range(rng.randrange(4)))])


def test_random_rules_ignore_what_git_ignores(tmp_path):
    """`b` is a repository of its own, so git is asked there about its files."""

    def ignored(folder, paths):
        command = ["git", "-c", "core.excludesFile=", "check-ignore", "--stdin"]
        text = "\n".join(paths)
        done = subprocess.run(command, cwd=folder, input=text, capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
        return set(done.stdout.split())

    rng = random.Random(1)
    folders = ["", "a/", "ab/", "a/b/", "a/b/a/", "b/", "b/a/"]
    names = [folder + name for folder in folders for name in ("a.c", "b.c", "ab.h")]
    write_files(tmp_path, dict.fromkeys(names, ""))
    for repository in (tmp_path, tmp_path / "b"):
        subprocess.run(["git", "init", "-q", repository], check=True)
    places = [".gitignore", ".git/info/exclude", "a/.gitignore", "b/.gitignore"]
    inner = [name[2:] for name in names if name.startswith("b/")]
    for _ in range(100):
        rules = {place: _random_rules(rng) for place in places}
        write_files(tmp_path, rules)
        gone = ignored(tmp_path, ["b", *(name for name in names if not name.startswith("b/"))])
        gone |= {f"b/{name}" for name in (inner if "b" in gone else ignored(tmp_path / "b", inner))}
        found = list_sources(str(tmp_path), (), lambda: None).files
        assert found == {str(tmp_path / name) for name in names if name not in gone}, rules

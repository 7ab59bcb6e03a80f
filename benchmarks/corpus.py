"""The real programs that we measure on, unpacked from Debian's source packages on first use.

`SLICELENS_CORPUS` names a folder that has them already. They are never committed.
"""

import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path
from typing import NamedTuple

from slicelens import Workspace

_JDK = "jdk"
_JDK_MODULES = ("java.base/", "jdk.compiler/")


class Project(NamedTuple):
    title: str
    package: str
    folder: str = "."
    tests: tuple[str, ...] = ()
    """Left out where the size of slices is measured: they outweigh the program itself."""
    megabytes: int = 0
    """The target for memory, if there is one."""

    def workspace(self) -> Workspace:
        return Workspace(self.root, exclude=self.tests)

    @property
    def root(self) -> Path:
        return (package_folder(self.package) / self.folder).resolve()

    def sources(self) -> list[Path]:
        paths = self.root.rglob("*")
        return sorted(path for path in paths if path.suffix in (".c", ".h", ".java"))


PROJECTS = {
    "cjson": Project("cJSON", "cjson", tests=("tests/", "fuzzing/", "test.c")),
    "lua": Project("Lua", "lua5.4", "src"),
    "byacc": Project("byacc", "byacc", tests=("test/",)),
    "flex": Project("flex", "flex", "src"),
    "commons-lang": Project("Commons Lang", "libcommons-lang3-java", "src/main/java"),
    "curl": Project("curl", "curl", tests=("tests/", "docs/", "projects/", "packages/", "CMake/")),
    "git": Project("git", "git", tests=("t/", "contrib/", "compat/", "oss-fuzz/")),
    "guava": Project("Guava", "guava-libraries", "guava/src"),
    "jackson": Project("Jackson", "jackson-databind", "src/main/java"),
    "java.util": Project("java.util", _JDK, "java.base/java/util", megabytes=1024),
    "jdk.compiler": Project("jdk.compiler", _JDK, "jdk.compiler"),
    "java.base": Project("java.base", _JDK, "java.base", megabytes=4096),
}


def corpus_folder() -> Path:
    return Path(os.environ.get("SLICELENS_CORPUS") or Path(__file__).parents[1] / ".cache/corpus")


def package_folder(package: str) -> Path:
    """Fetches the package if it is not there."""
    folder = corpus_folder().resolve() / package
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        # Unpacking happens to one side, so that a broken download leaves no half package.
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            _fetch(package, Path(scratch)).rename(folder)
    return folder


def _fetch(package: str, scratch: Path) -> Path:
    for tool in ("apt-get", "dpkg-deb", "dpkg-source"):
        if shutil.which(tool) is None:
            raise SystemExit(f"fetching {package} needs Debian's {tool}; or set SLICELENS_CORPUS")
    apt = _private_apt(scratch)
    unpacked = scratch / "unpacked"
    _run([*apt, "update"], scratch)
    if package == _JDK:
        _run([*apt, "download", "openjdk-17-source"], scratch)
        _run(["dpkg-deb", "--extract", str(next(scratch.glob("*.deb"))), "files"], scratch)
        (archive,) = (path for path in scratch.glob("files/**/src.zip") if not path.is_symlink())
        with zipfile.ZipFile(archive) as sources:
            names = [name for name in sources.namelist() if name.startswith(_JDK_MODULES)]
            sources.extractall(unpacked, names)
    else:
        _run([*apt, "source", "--download-only", package], scratch)
        description = str(next(scratch.glob("*.dsc")))
        _run(["dpkg-source", "--no-check", "--extract", description, str(unpacked)], scratch)
    return unpacked


def _private_apt(scratch: Path) -> list[str]:
    """An apt that knows the system's mirrors, with their source packages, and changes nothing."""
    parts = scratch / "sources.list.d"
    parts.mkdir()
    (scratch / "lists/partial").mkdir(parents=True)
    for path in Path("/etc/apt/sources.list.d").glob("*.sources"):
        (parts / path.name).write_text(
            re.sub(r"(?m)^Types:.*", "Types: deb deb-src", path.read_text())
        )
    for path in Path("/etc/apt").glob("sources.list"):
        lines = re.findall(r"(?m)^deb (.*)", path.read_text())
        (parts / "main.list").write_text("".join(f"deb {each}\ndeb-src {each}\n" for each in lines))
    settings = {
        "Dir::Etc::sourcelist": os.devnull,
        "Dir::Etc::sourceparts": parts,
        "Dir::State::lists": scratch / "lists",
        "Dir::Cache": scratch,
    }
    return ["apt-get", "-qq", *(f"-o{name}={value}" for name, value in settings.items())]


def _run(command: list[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{command[0]} failed: {done.stderr.strip()}")

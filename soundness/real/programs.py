"""The sources that make up each program, and what it is run on."""

from collections.abc import Callable, Collection
from pathlib import Path

from benchmarks.corpus import package_folder
from soundness.subject import Subject

_INPUTS = Path(__file__).with_name("inputs")


def lua() -> Subject:
    files = _read(package_folder("lua5.4") / "src", "*.[ch]", without=("luac.c",))
    # Lua seeds its hashes from the clock and from addresses unless it is told otherwise.
    files["luaconf.h"] += "#define luai_makeseed(L) 0\n"
    files["lua5.4-deb-multiarch.h"] = (
        '#define DEB_HOST_MULTIARCH "any"\n'  # Debian's build makes it.
    )
    scripts = _read(_INPUTS, "*.lua")
    return Subject("lua", "c", files | scripts, tuple((name,) for name in scripts))


def byacc() -> Subject:
    folder = package_folder("byacc")
    grammars = ("calc.y", "grammar.y", "calc1.y", "code_calc.y")
    files = _read(folder, "*.[ch]", without=("btyaccpar.c",))
    for name in grammars:
        files |= _read(folder / "test", name)
    return Subject("byacc", "c", files, tuple(("-v", "-d", name) for name in grammars))


def cjson() -> Subject:
    folder = package_folder("cjson")
    documents = _read(folder / "tests" / "inputs", "test[1-5]")
    files = _read(folder, "cJSON*.[ch]") | _read(_INPUTS, "driver.c") | documents
    return Subject("cjson", "c", files, tuple((name,) for name in documents))


def commons_lang() -> Subject:
    files = _read(package_folder("libcommons-lang3-java") / "src" / "main" / "java", "**/*.java")
    files |= _read(_INPUTS, "driver/*.java")
    drivers = ("strings", "arrays", "numbers", "builders", "text")
    return Subject("commons-lang", "java", files, tuple((name,) for name in drivers))


PROGRAMS: dict[str, Callable[[], Subject]] = {
    "lua": lua,
    "byacc": byacc,
    "cjson": cjson,
    "commons-lang": commons_lang,
}


def _read(folder: Path, pattern: str, without: Collection[str] = ()) -> dict[str, str]:
    return {
        path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8", errors="replace")
        for path in sorted(folder.glob(pattern))
        if path.name not in without
    }

"""Programs from Csmith (Yang et al., "Finding and Understanding Bugs in C Compilers").

The slicer reads them as they are, with Csmith's own headers. The only change is that some values
are printed, where Csmith would fold them into a checksum.
"""

import random
import re
import subprocess
from itertools import count
from tempfile import TemporaryDirectory

from soundness.subject import Subject

INCLUDE_FOLDER = "/usr/include/csmith"
_OPTIONS = (
    "--concise --max-funcs 4 --max-block-depth 3 --max-expr-complexity 5"
    " --max-array-dim 2 --max-array-len-per-dim 4 --max-struct-fields 5"
)
_CHECKSUM = re.compile(r"^( *)transparent_crc\((g_[^,]+), .*$", re.M)
_INTEGER_GLOBAL = re.compile(r"^static (?:volatile )?u?int\d+_t (g_\d+) =", re.M)
_CONTROL_STATEMENT = re.compile(r"(?<=[;}]\n)( +)(?:if|for|return) .*")
_CRITERIA_OF_EACH_KIND = 4
# Loop headers, subscripts and the test of `argc` keep arrays in bounds. `{0}` may be a pointer.
_FROZEN = r"for \(.*|if \(argc.*|\[[^\]]*\]|\{0\}"


def csmith_subject(seed: int) -> Subject:
    with TemporaryDirectory() as folder:  # Csmith leaves a file where it runs.
        command = ["csmith", "--seed", str(seed), *_OPTIONS.split()]
        text = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=True
        ).stdout
    files = {"main.c": _with_criteria(text, seed), "compile_flags.txt": f"-I{INCLUDE_FOLDER}\n"}
    return Subject(f"csmith-{seed}", "c", files, ((),), (INCLUDE_FOLDER,), _FROZEN)


def _with_criteria(text: str, seed: int) -> str:
    """Print some globals at the end of `main`, and some before statements that use them."""
    integers = set(_INTEGER_GLOBAL.findall(text))
    inner = [
        (found.start(), found[1], used[0])
        for found in _CONTROL_STATEMENT.finditer(text)
        if (used := [name for name in re.findall(r"g_\d+", found[0]) if name in integers])
    ]
    final = [(found.start(), found[1], found[2]) for found in _CHECKSUM.finditer(text)]
    # A global that nothing assigns or points to has a slice of one line.
    changed = set(re.findall(r"&(g_\d+)", text))
    changed.update(re.findall(r"[ (](g_\d+)[\w.\[\]]*(?: [-+^|&]?= |\+\+|--)", _bodies(text)))
    final = [place for place in final if re.split(r"[.\[]", place[2])[0] in changed] or final

    chance = random.Random(seed)
    chosen = [
        place
        for places in (inner, final)
        for place in chance.sample(places, min(len(places), _CRITERIA_OF_EACH_KIND))
    ]
    tags = count(1)
    for at, indent, value in sorted(chosen, reverse=True):
        text = f'{text[:at]}{indent}printf("@{next(tags)} %ld\\n", (long){value});\n{text[at:]}'
    return text


def _bodies(text: str) -> str:
    return "\n".join(line for line in text.split("\n") if line.startswith(" "))

"""Conditions on the macros of the compiler and of the system's headers."""

import random
import re

import pytest

from slicelens_grammars.c.preprocessor import platform
from tests.c.frontends import Project, gcc

BOTH = {"yes", "no"}


def branches(before, condition, flags=None):
    source = f"{before}\n#if {condition}\nyes;\n#else\nno;\n#endif\n"
    files = {"main.c": source} | ({"compile_flags.txt": "\n".join(flags.split())} if flags else {})
    return set(Project(files).words().split()) & BOTH


@pytest.mark.parametrize(
    ("before", "condition", "expected"),
    [
        ("#include <netdb.h>", "AF_INET6 == 10 && defined __GLIBC__", {"yes"}),
        ("#include <stdio.h>", "defined AF_INET6", {"no"}),
        ("#include <stddef.h>", "defined __GLIBC__", {"no"}),
        ("#include <stdio.h>", "__GLIBC_PREREQ(2, 30) && !__GNUC_PREREQ(13, 0)", {"yes"}),
        ("#include <limits.h>", "LONG_MIN < 0 && ULONG_MAX > 0 && -1 > UINT_MAX", {"yes"}),
        ("#include <iso646.h>", "1 and not 0", {"yes"}),
        ("#include <fcntl.h>", "defined O_DIRECT", {"no"}),
        ("#define _GNU_SOURCE\n#include <fcntl.h>", "defined O_DIRECT", {"yes"}),
        ("#include <err.h>\n#define _GNU_SOURCE\n#include <fcntl.h>", "defined O_DIRECT", {"no"}),
        ("#define _XOPEN_SOURCE 500\n#include <fcntl.h>", "defined O_CLOEXEC", BOTH),
        ('#include "config.h"\n#include <fcntl.h>', "defined O_DIRECT", BOTH),
        ('#include "config.h"\n#include <fcntl.h>', "defined O_CREAT", {"yes"}),
        ("#include <fcntl.h>\n#undef O_CREAT", "defined O_CREAT", {"no"}),
        ("#undef O_CREAT\n#include <fcntl.h>", "defined O_CREAT", {"yes"}),
        ("#if __has_include(<gone.h>)\n#include <errno.h>\n#endif", "EINTR", BOTH),
        ("#include <sys/socket.h>", "SOCK_STREAM", BOTH),
        ("#include <vendor.h>", "defined __GLIBC__", BOTH),
        ("#include <vendor.h>", "defined __NR_vendor", BOTH),
        ("#include <vendor.h>", "defined __APPLE__ || defined __cplusplus", {"no"}),
        ("", "__SSE2__ && __SIZEOF_WCHAR_T__ == 4 && linux && !defined __AVX__", {"yes"}),
        ("", "__has_include(<sys/epoll.h>)", {"yes"}),
        ("", "__has_include(<vendor.h>)", BOTH),
        ("", "__has_attribute(__unused__) && !__has_builtin(__builtin_assume)", {"yes"}),
        ("", "__has_attribute(never_heard_of)", BOTH),
        ("", "CHECK_VERSION(2, 1)", BOTH),
        ("", "1 +", BOTH),
        ('#include "features.h"', "defined FAST", BOTH),
        ("\n", "__LINE__ == 3 && defined __LINE__", {"yes"}),
        ("#line 70", "__LINE__ == 70", BOTH),
        ("", "__COUNTER__", BOTH),
        ("", r"'\201' == -127 && 'ab' == 0x6162", {"yes"}),
        ("", "true", BOTH),
        ("#include <stdbool.h>", "true && !false", {"yes"}),
    ],
)
def test_conditions(before, condition, expected):
    assert branches(before, condition) == expected


@pytest.mark.parametrize(
    ("flags", "condition", "expected"),
    [
        ("-std=c23", "true", {"yes"}),
        ("-std=c99", "defined linux", {"no"}),
        ("-std=c41", "__STDC_VERSION__ > 201112L", BOTH),
        ("-march=native", "defined __AVX2__", BOTH),
        ("-funsigned-char", r"'\201' < 0", BOTH),
        ("-m32", "__SIZEOF_POINTER__ == 8", BOTH),
        ("--target=arm-none-eabi", "defined __arm__", BOTH),
        ("--target=arm-none-eabi", "defined __cplusplus", {"no"}),
        ("-target x86_64-pc-linux-gnu", "defined __arm__", {"no"}),
    ],
)
def test_conditions_under_flags(flags, condition, expected):
    assert branches("", condition, flags) == expected


def test_a_header_off_the_search_path_may_or_may_not_be_there():
    source = "#if __has_include(<zlib.h>)\nyes;\n#else\nno;\n#endif"
    assert Project({"main.c": source, "vendor/zlib.h": ""}).words() == "yes ; no ;"


def test_a_fallback_stands_in_for_a_macro_whose_body_the_table_lacks():
    source = "#include <sys/param.h>\n#ifndef howmany\n#define howmany(a, b) a / b\n#endif\n"
    project = Project(f"{source}howmany(1, 2)")
    assert project.words() == "1 / 2"
    assert not project.outline().assumptions


FEATURES = (
    *("", "", "-D_GNU_SOURCE", "-D_DEFAULT_SOURCE", "-D_POSIX_C_SOURCE=200809L"),
    *("-D_POSIX_C_SOURCE=199309L", "-D_XOPEN_SOURCE=700", "-D_LARGEFILE64_SOURCE"),
)
STANDARDS = ("", "", "-std=c89", "-std=c99", "-std=c11", "-std=gnu99", "-std=gnu2x")


def test_random_headers_and_features_take_the_branches_that_gcc_takes():
    """The names are those of POSIX and Linux: glibc's internal ones vary with its version."""
    rng, table = random.Random(1), platform.table()
    names = sorted(name for name in table.macros if name[0] != "_")
    decided = total = 0
    for _ in range(25):
        flags = f"{rng.choice(FEATURES)} {rng.choice(STANDARDS)}".split()
        source = "".join(f"#include <{name}>\n" for name in rng.sample(sorted(table.headers), 6))
        defined = set(re.findall(r"#define (\w+)", gcc(source, "-E", "-dM", *flags)))
        near = sorted(defined.intersection(names))
        chosen = [*rng.sample(names, 150), *rng.sample(near, min(len(near), 150))]
        source += "".join(f"#ifdef {n}\nyes_{n};\n#else\nno_{n};\n#endif\n" for n in chosen)
        project = Project({"main.c": source, "compile_flags.txt": "\n".join(flags)})
        ours = set(project.words().split()) - {";"}
        theirs = {f"{'yes' if name in defined else 'no'}_{name}" for name in chosen}
        assert theirs <= ours, (flags, source[:200])
        decided, total = decided + 2 * len(theirs) - len(ours), total + len(theirs)
    assert decided > 0.85 * total

"""Writes the table of the platform's macros, by asking this machine's gcc about its headers.

    python scripts/platform_macros.py

It takes about a minute. The table holds names and integer values, and no macro's body. Its format
is described at its top.
"""

import re
import subprocess
import textwrap
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from slicelens_grammars.c.preprocessor import conditions, platform
from slicelens_grammars.c.tokens import is_word, words_of

HEADERS = """
aio.h alloca.h arpa/inet.h assert.h byteswap.h complex.h ctype.h dirent.h dlfcn.h endian.h err.h
errno.h execinfo.h fcntl.h features.h fenv.h float.h fnmatch.h ftw.h getopt.h glob.h grp.h iconv.h
ifaddrs.h inttypes.h iso646.h langinfo.h libgen.h libintl.h limits.h linux/limits.h locale.h
malloc.h math.h memory.h mqueue.h net/if.h netdb.h netinet/in.h netinet/tcp.h netinet/udp.h paths.h
poll.h pthread.h pwd.h regex.h sched.h search.h semaphore.h setjmp.h signal.h spawn.h stdalign.h
stdarg.h stdatomic.h stdbool.h stddef.h stdint.h stdio.h stdlib.h stdnoreturn.h string.h strings.h
sys/epoll.h sys/errno.h sys/eventfd.h sys/file.h sys/inotify.h sys/ioctl.h sys/ipc.h sys/mman.h
sys/msg.h sys/param.h sys/poll.h sys/prctl.h sys/random.h sys/resource.h sys/select.h sys/sem.h
sys/sendfile.h sys/shm.h sys/signal.h sys/socket.h sys/stat.h sys/statvfs.h sys/syscall.h sys/time.h
sys/timerfd.h sys/times.h sys/types.h sys/uio.h sys/un.h sys/utsname.h sys/wait.h sysexits.h
syslog.h termios.h tgmath.h threads.h time.h uchar.h unistd.h utime.h wchar.h wctype.h wordexp.h
"""
PROCESSORS = "sapphirerapids tigerlake alderlake knm znver3 bdver4 k8-sse3"
ATTRIBUTES = """
access alias aligned alloc_align alloc_size always_inline analyzer_noreturn availability cleanup
cold const constructor counted_by deprecated destructor diagnose_if enable_if error fallthrough
flatten format format_arg gnu_inline hot leaf malloc may_alias musttail no_sanitize
no_sanitize_address noclone noescape noinline nonnull nonstring noreturn nothrow optimize
overloadable packed pure returns_nonnull returns_twice section sentinel target unavailable unused
used vector_size visibility warn_unused_result warning weak
"""
BUILTINS = """
add_overflow alloca assume assume_aligned bswap16 bswap32 bswap64 choose_expr clz clzl clzll
constant_p ctz ctzl ctzll debugtrap dynamic_object_size expect ffs frame_address memcpy mul_overflow
object_size offsetof popcount popcountl popcountll prefetch return_address rotateleft32 rotateleft64
sub_overflow trap types_compatible_p unreachable
"""
INTRODUCTION = """\
# Written by scripts/platform_macros.py from {compiler} and glibc {library} on {machine}.
#
# A group's `macros` are defined by each of its `headers`, where `gcc` is the compiler itself.
# Letters after a colon limit that to some of the profiles in platform.py. A macro with no value
# is not an integer in conditions, and `u` marks one that is unsigned.
"""

Macros = dict[str, str]
"""The value of each macro, which is empty unless it is an integer."""


def main() -> None:
    # For each macro and value: the profiles under which each header defines it.
    found: dict[tuple[str, str], dict[str, str]] = defaultdict(lambda: defaultdict(str))
    for letter, flags in platform.PROFILES.items():
        predefined = macros_of("", flags)
        for header in HEADERS.split():
            for name, value in macros_of(f"#include <{header}>\n", flags).items():
                if name not in predefined:
                    found[name, value][header] += letter
    # What -std and -O do to the compiler's own macros is in c/flags.py.
    default = macros_of("", platform.PROFILES["g"])
    for name, value in default.items():
        found[name, value] = {platform.COMPILER: "".join(platform.PROFILES)}
    groups: dict[str, list[str]] = defaultdict(list)
    for (name, value), headers in sorted(found.items()):
        spelled = (
            header if len(letters) == len(platform.PROFILES) else f"{header}:{letters}"
            for header, letters in sorted(headers.items())
        )
        groups[" ".join(spelled)].append(f"{name}={value}" if value else name)
    tests = [f"__has_attribute({name})" for name in ATTRIBUTES.split()]
    tests += [f"__has_builtin(__builtin_{name})" for name in BUILTINS.split()]
    answers = gcc("".join(f"#if {t}\nyes\n#else\nno\n#endif\n" for t in tests), "-P").split()
    added = {name for each in PROCESSORS.split() for name in macros_of("", f"-march={each}")}
    library = macros_of("#include <features.h>\n", "")
    text = INTRODUCTION.format(
        compiler=f"gcc {default['__GNUC__']}.{default['__GNUC_MINOR__']}",
        library=f"{library['__GLIBC__']}.{library['__GLIBC_MINOR__']}",
        machine=gcc("", "-dumpmachine").strip(),
    )
    text += "\n" + entry("headers", HEADERS.split())
    text += entry("instruction_sets", sorted(added - default.keys()))
    for key, wanted in (("supported", "yes"), ("unsupported", "no")):
        text += entry(key, [t for t, got in zip(tests, answers, strict=True) if got == wanted])
    for listed, macros in sorted(groups.items()):
        text += "\n[[group]]\n" + entry("headers", listed.split()) + entry("macros", macros)
    Path(platform.__file__).with_suffix(".toml").write_text(text, "utf-8")


def macros_of(source: str, flags: str) -> Macros:
    heads = re.findall(r"^#define (\w+)(\(?)", gcc(source, f"-dM {flags}"), re.MULTILINE)
    plain = [name for name, parenthesis in heads if not parenthesis]
    uses = "".join(f'"{name}" {name}\n' for name in plain)
    lines = re.findall(r'^"(\w+)" (.*)', gcc(source + uses, f"-P {flags}"), re.MULTILINE)
    return {name: "" for name, _ in heads} | {name: value_of(text) for name, text in lines}


@cache
def value_of(expansion: str) -> str:
    words = words_of(expansion)
    try:
        value, kind = conditions.evaluate([] if any(map(is_word, words)) else words)
    except conditions.ConditionError:
        return ""
    return f"{value}{'u' * (not kind.signed)}"


def entry(key: str, words: Iterable[str]) -> str:
    text = textwrap.fill(" ".join(words), 100, break_long_words=False, break_on_hyphens=False)
    return f"{key} = '{text}'\n" if len(text) < 85 else f"{key} = '''\n{text}\n'''\n"


def gcc(source: str, flags: str) -> str:
    """Some macros are errors where they stand alone, so the exit status says nothing."""
    command = ["gcc", "-w", "-E", *flags.split(), "-x", "c", "-"]
    return subprocess.run(command, input=source, capture_output=True, text=True, check=False).stdout


if __name__ == "__main__":
    main()

"""Decides which undefined names a missing header may have defined.

What is missing is recorded as macros that no text can name, so that the cache of inclusions, which
compares macros, takes it into account.
"""

import re
from typing import Final

UNCONFIGURED: Final = "missing configuration"
"""Defined once a header of the project is missing. It may define any name, for all later text."""

UNSWITCHED: Final = "missing build switches"
"""Defined once some header lacks another, whose name does not say that it is a configuration. Such
a header mostly holds a version or a path, so only the names of build switches are in doubt."""

FOREIGN: Final = "another platform"
"""Defined if the compile command is for another target than the one that the platform's table
describes. All of the platform's names are then in doubt."""

_CONFIGURATION_HEADER: Final = re.compile(
    r"conf|cfg|setup|settings|options|features", re.IGNORECASE
)
_HAVE_CONFIGURATION: Final = re.compile(r"HAVE_\w*CONFIG_H")
_BUILD_SWITCH: Final = re.compile(
    r"(?:HAVE|HAS|NO|USE|WITH|WITHOUT|ENABLE|DISABLE|CONFIG|NEEDS?)_|N?DEBUG$"
)
_OF_THE_PLATFORM: Final = re.compile(
    r"__|_(?:WIN|MSC_|M_|AIX|SCO_|CRAY|UWIN|MSDOS|WRS_)"
    r"|(?:WIN(?:16|32|64|CE|NT)|MSDOS|OS2|VMS|AMIGA|macintosh|sun|sgi|hpux|vax|true|false)$"
)
_OF_ANOTHER_LANGUAGE: Final = re.compile(
    r"__(?:cplusplus|cpp_|OBJC|ASSEMBLER__|ASSEMBLY__|CUDA|midl)|(?:true|false)$"
)
_OF_THE_COMPILER: Final = re.compile(
    r"__(?:\w+__$|has_|sun|SUN|sgi|hpux|HP_|i[3-6]86|ia64|arm|ARM|mips|sparc|ppc|powerpc|riscv|alpha"
    r"|VMS|SVR4|INTEL|IBM|DEC|PGI|TANDEM|MINGW|WIN|ICC|CC_)"
)


def lacks_library(path: str) -> str:
    """Defined once this file has included a library's header that is missing, directly or not.

    The headers that the file goes on to include are not affected. They must read the same for every
    includer, or their structs would have several layouts."""
    return f"missing library {path}"


def undefined(name: str) -> str:
    """Defined by `#undef` and `-U`, which settle the name."""
    return f"undef {name}"


def removed(name: str) -> str:
    """Defined by `#undef` of a macro that the platform has defined."""
    return f"removed {name}"


def read(guard: str) -> str:
    """Defined once the file with this include guard has been read."""
    return f"guard {guard}"


def in_template(name: str) -> str:
    """Defined once a header is missing whose template lists the name."""
    return f"in template {name}"


def doubted(name: str) -> str:
    """Defined if conditions cannot rely on the name: the settings say so, or taking it for
    undefined leads to an `#error`."""
    return f"doubted {name}"


def lack_of(header: str, includer: str, is_nested: bool) -> str:
    """The macro that records a missing `"name"` or `<name>`."""
    if _CONFIGURATION_HEADER.search(header):
        return UNCONFIGURED
    if header[:1] == "<":
        return lacks_library(includer)
    return UNSWITCHED if is_nested else UNCONFIGURED


def guards_configuration(name: str) -> bool:
    return bool(_HAVE_CONFIGURATION.fullmatch(name))


def is_of_the_platform(name: str) -> bool:
    """Compilers define these, and headers do not."""
    return bool(_OF_THE_PLATFORM.match(name))


def is_of_another_language(name: str) -> bool:
    return bool(_OF_ANOTHER_LANGUAGE.match(name))


def may_be_of_a_library(name: str) -> bool:
    """Of the platform's names, those like `__NR_gettid`, which a system header may define."""
    return name[:2] == "__" and not (_OF_THE_COMPILER.match(name) or is_of_another_language(name))


def is_build_switch(name: str) -> bool:
    """A project's build defines these, and the headers of its libraries do not."""
    return bool(_BUILD_SWITCH.match(name))

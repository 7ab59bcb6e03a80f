"""The packages that `import module` brings into scope (JEP 511)."""

import os
from collections.abc import Iterable, Iterator
from typing import Final

_EXPORTS: Final = {
    "java.base": """java.io java.lang.annotation java.lang.constant java.lang.foreign
        java.lang.invoke java.lang.module java.lang.ref java.lang.reflect java.math java.net
        java.net.spi java.nio java.nio.channels java.nio.charset java.nio.file
        java.nio.file.attribute java.security java.security.cert java.security.interfaces
        java.security.spec java.text java.time java.time.chrono java.time.format java.time.temporal
        java.time.zone java.util java.util.concurrent java.util.concurrent.atomic
        java.util.concurrent.locks java.util.function java.util.jar java.util.random java.util.regex
        java.util.stream java.util.zip javax.crypto javax.crypto.spec javax.net javax.net.ssl
        javax.security.auth""",
    "java.desktop": """java.awt java.awt.event java.awt.geom java.awt.image java.beans javax.imageio
        javax.swing javax.swing.event javax.swing.table javax.swing.text javax.swing.tree""",
    "java.logging": "java.util.logging",
    "java.management": "java.lang.management javax.management",
    "java.naming": "javax.naming javax.naming.directory",
    "java.net.http": "java.net.http",
    "java.prefs": "java.util.prefs",
    "java.rmi": "java.rmi java.rmi.registry java.rmi.server",
    "java.scripting": "javax.script",
    "java.sql": "java.sql javax.sql",
    "java.xml": """javax.xml.namespace javax.xml.parsers javax.xml.stream javax.xml.transform
        javax.xml.transform.dom javax.xml.transform.stream javax.xml.xpath org.w3c.dom org.xml.sax
        org.xml.sax.helpers""",
    "jdk.httpserver": "com.sun.net.httpserver",
}
_REQUIRES: Final = {
    "java.desktop": ("java.xml",),
    "java.se": tuple(name for name in _EXPORTS if name.startswith("java.")),
    "java.sql": ("java.logging", "java.xml"),
}


def exported_packages(module: str, files: Iterable[str]) -> list[str]:
    """A module that is not the JDK's is taken to export each folder of `files` that lies below
    some `module-info.java`. So the answer depends on the names of the files alone."""
    if not module.startswith(("java.", "jdk.")):
        return sorted(set(_packages_of_modules(list(files))))
    modules = (module, *_REQUIRES.get(module, ()))
    return [package for each in modules for package in _EXPORTS.get(each, "").split()]


def _packages_of_modules(files: list[str]) -> Iterator[str]:
    roots = [
        path.removesuffix("module-info.java")
        for path in files
        if os.path.basename(path) == "module-info.java"
    ]
    for folder in set(map(os.path.dirname, files)):
        for root in roots:
            if folder.startswith(root):
                yield folder.removeprefix(root).replace(os.sep, ".")

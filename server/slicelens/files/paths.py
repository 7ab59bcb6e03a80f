"""Canonical paths, so that a file with several names is one file."""

import os


def real_file(path: str) -> str:
    """The file's canonical path. Links are resolved unless that changes the suffix, which tells
    the language: content-addressed stores link `a.c` to a file that is named by its digest."""
    real = os.path.realpath(path)
    if os.path.splitext(real)[1] == os.path.splitext(path)[1] or not os.path.isfile(real):
        return real
    folder, name = os.path.split(path)
    return os.path.join(os.path.realpath(folder), name)


def is_inside(path: str, folder: str) -> bool:
    return path == folder or path.startswith(folder.rstrip(os.sep) + os.sep)

"""Replaces characters in source text and file names that a terminal would interpret."""

import re

# Control characters other than tab, line separators, bidirectional controls, surrogates and
# noncharacters.
_UNSAFE = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """Each unsafe character becomes one visible character, so columns do not shift."""
    return _UNSAFE.sub(_picture, text)


def _picture(match: re.Match[str]) -> str:
    code = ord(match[0])
    return chr(0x2400 + code) if code < 0x20 else "\ufffd"

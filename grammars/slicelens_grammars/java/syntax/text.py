"""What can be learnt from the text alone, without a parser."""

import re

from slicelens.ir.details import Span

_LITERAL = (
    rb'"""(?:[^"\\]++|\\.|"(?!""))*+"""'
    rb'|"(?:[^"\\\r\n]++|\\[^\r\n])*+"'
    rb"|'(?:[^'\\\r\n]|\\[^\r\n][0-9A-Fa-fu]*+)[\x80-\xbf]*+'"
)
_COMMENT = rb"//[^\r\n]*+|/\*(?:[^*]++|\*(?!/))*+(?:\*/)?"
_UP_TO_COMMENT = re.compile(
    rb"(?:[^\"'/]++|" + _LITERAL + rb"|[\"']|/(?![/*]))*+(" + _COMMENT + rb")?", re.DOTALL
)
_LITERALS = re.compile(_LITERAL, re.DOTALL)
_BLANK = bytes(byte if byte in b"\r\n" else 32 for byte in range(256))
_PACKAGE = re.compile(
    rb"(?:\s++|" + _COMMENT + rb")*+package\s++([\w$.\s\x80-\xff]+?)\s*(?:;|$)", re.MULTILINE
)
_UNINDENTED_TYPE = re.compile(
    rb"\n(?:(?:public|final|abstract|sealed|non-sealed|strictfp) +)*"
    rb"(?:class|@?interface|enum|record) +([\w$\x80-\xff]+)"
)
_ESCAPE = re.compile(rb"\\u+([0-9A-Fa-f]{4})")
_WORD_WITH_ESCAPES = re.compile(rb"(?<![\w$])[\w$]*+(?:\\u+[0-9A-Fa-f]{4}[\w$]*+)+")

NAME = rb"[A-Za-z_$\x80-\xff][\w$\x80-\xff]*"
NAMES = re.compile(NAME)


def blank(text: bytes) -> bytes:
    """Spaces of the same length, with the same line breaks."""
    return text.translate(_BLANK)


def without_comments(text: bytes) -> tuple[bytes, list[Span]]:
    """The text with its comments blanked, so that no tree holds one, and where they were."""
    pieces: list[bytes] = []
    comments, done = [], 0
    for match in _UP_TO_COMMENT.finditer(text):
        start, end = match.span(1)
        if start >= 0:
            comments.append((start, end))
            pieces += (text[done:start], blank(text[start:end]))
            done = end
    pieces.append(text[done:])
    return b"".join(pieces), comments


def without_literals(code: bytes) -> bytes:
    """Code with each string and character literal turned into zeros, which is still a literal."""
    return _LITERALS.sub(lambda match: b"0" * len(match[0]), code)


def without_escapes(code: bytes) -> bytes:
    """Decode the Unicode escapes outside literals. Spaces after the word keep the offsets."""
    if b"\\u" not in code:
        return code
    result = bytearray(code)
    for word in _WORD_WITH_ESCAPES.finditer(without_literals(code)):
        plain = _ESCAPE.sub(lambda m: chr(int(m[1], 16)).encode("utf-8", "replace"), word[0])
        result[word.start() : word.end()] = plain.ljust(len(word[0]))
    return bytes(result)


def decode(text: bytes) -> str:
    return text.decode("utf-8", "replace")


def names_in(code: bytes) -> list[str]:
    """The distinct words of some code, in order."""
    return [decode(name) for name in dict.fromkeys(NAMES.findall(without_literals(code)))]


def package_of(text: bytes) -> str:
    match = _PACKAGE.match(text)
    return decode(b"".join(match[1].split())) if match else ""


def unindented_type_names(text: bytes) -> frozenset[str]:
    """A quick guess at the top-level types that a file declares."""
    return frozenset(map(decode, _UNINDENTED_TYPE.findall(b"\n" + text)))

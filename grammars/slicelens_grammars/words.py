"""Finds the words in source text of any language that has C's comments, without parsing it."""

import re

# A `/*` after other text may be in a string or a lex pattern, so such a comment counts as code.
_COMMENT_ON_ITS_OWN = rb"\n[ \t]*(?://[^\r\n]*|/\*(?:[^*]++|\*(?!/))*+(?:\*/)?)"
_WORD_BYTES = b"_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_TO_SPACES = bytes(byte if byte in _WORD_BYTES or byte > 127 else 32 for byte in range(256))


def words_in(text: bytes) -> set[str]:
    """Those in strings count, since `dlsym` and reflection take names. A `$` separates words, as
    it does in assembly's `$handler` and Kotlin's `"$size"`."""
    code = re.sub(_COMMENT_ON_ITS_OWN, _unless_unclosed, b"\n" + text)
    return {word.decode(errors="replace") for word in set(code.translate(_TO_SPACES).split())}


def _unless_unclosed(comment: re.Match[bytes]) -> bytes:
    text = comment[0]
    return b"\n" if text.endswith(b"*/") or text.lstrip().startswith(b"//") else text

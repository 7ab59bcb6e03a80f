"""Recovers an edit from the text before and after it, for incremental parsing."""


def difference(old: bytes, new: bytes) -> tuple[int, int, int]:
    """The start of the changed range, and its end in the old text and in the new one.

    difference(b"a = 1;", b"a = 42;") == (4, 5, 6)
    """
    start = _common_prefix(old, new)
    suffix = _common_prefix(old[start:][::-1], new[start:][::-1])
    return start, len(old) - suffix, len(new) - suffix


def _common_prefix(first: bytes, second: bytes) -> int:
    """Its length. A binary search over slices compares in C, and not byte by byte in Python."""
    low, high = 0, min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        if first[low:middle] == second[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low

"""C types, and their layout in bits under LP64."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Final, NamedTuple

from slicelens.ir.details import UNBOUNDED

# The order matters. `kind <= FLOATING` means "cannot hold a pointer", and `kind >= ARRAY` means
# "not a scalar". `common_type` picks the later kind.
VOID_KIND: Final = 0
INTEGER: Final = 1
FLOATING: Final = 2
POINTER: Final = 3
ARRAY: Final = 4
RECORD: Final = 5
FUNCTION: Final = 6
UNKNOWN_KIND: Final = 7  # From a missing header. It may be any of the others.

WORD: Final = 64
UNSIZED: Final = "[]"
"""The name of an array type that is declared with no length."""


@dataclass(eq=False, slots=True)
class Type:
    """A C type. `kind` is one of the constants above, and says which other fields count.

    unsigned short    Type(INTEGER, "unsigned short", bits=16)
    char *[4]         Type(ARRAY, length=4, target=Type(POINTER, target=CHAR))
    struct point      Type(RECORD, "tag point", record=Record(...))
    """

    kind: int
    name: str = ""
    bits: int = WORD
    signed: bool = False
    target: "Type | None" = None
    """What a pointer points to, an array holds or a function returns."""
    length: int | None = None
    length_variable: int | None = None
    """The IR variable that holds the length of a variable-length array."""
    record: "Record | None" = None
    const: bool = False
    volatile: bool = False

    @property
    def inner(self) -> "Type":
        """`target`, or the unknown type if there is none."""
        return self.target or UNKNOWN


class Member(NamedTuple):
    """A member of a struct or union, after layout. `offset` and `bits` are in bits."""

    key: str
    """Its name. An anonymous struct or union gets `#` and its position."""
    type: Type
    offset: int
    bits: int
    prefix_digest: str
    """A digest of the layout up to and including this member. It is equal for members of two
    structs that lie in their common initial sequence, and so may alias."""


class Field(NamedTuple):
    """A member as it is declared."""

    name: str
    type: Type
    width: int | None = None


class SharedRecordError(Exception):
    """Raised on completing a struct that other files, through a snapshot, see as incomplete."""


@dataclass(eq=False, slots=True)
class Record:
    """The layout of a struct or union. Its qualified types share it, and it is completed in place.

        struct { int a; union { int b; char c; }; }

    has the members `a` and `#1`, and the paths `a: (0,)`, `b: (1, 0)` and `c: (1, 1)`.
    """

    union: bool
    complete: bool = False
    members: list[Member] = field(default_factory=list)
    paths: dict[str, tuple[int, ...]] = field(default_factory=dict)
    """For each name, the positions of the members that lead to it through anonymous ones."""
    bits: int = WORD
    alignment: int = WORD
    exact_layout: bool = False
    """The offsets are the compiler's. Otherwise they are guessed, and only keep members apart."""
    pointers: bool = True
    """Some member may hold a pointer."""
    splittable: bool = False
    """No union is inside it, so it can be a composite IR value instead of living in memory."""
    copied_from_prelude: bool = False
    """It has the members of a standard struct, until the project defines its own of that name."""
    shared: bool = False
    """A file-scope snapshot shares it with other files, so it must not change."""
    signature: str = "{}"
    """The names of its first members, which stand in for a tag."""

    def is_open(self) -> bool:
        """Whether a definition may still fill it in."""
        return not self.complete or self.copied_from_prelude

    def define(self, fields: Sequence[Field], packed: bool, exact_layout: bool) -> None:
        end = position = prefix_digest = 0
        self.members, self.paths, self.alignment, self.copied_from_prelude = [], {}, 8, False
        for index, (name, kind, width) in enumerate(fields):
            alignment = 8 if packed else alignment_of(kind)
            bits = reserved_bits(kind) if width is None else width
            trailing = index == len(fields) - 1 and kind.kind == ARRAY and (kind.length or 0) <= 1
            if bits == UNBOUNDED:
                bits = 0 if trailing else WORD
            if self.union:
                position = 0
            elif not width or (not packed and position % alignment + width > kind.bits):
                position = _align(position, alignment)
            prefix_digest = zlib.crc32(
                f"{position} {bits} {size_class(kind)}".encode(), prefix_digest
            )
            if name or width is None:
                # A last array of at most one element is used as a flexible array member.
                reach = UNBOUNDED if trailing else bits
                self._add(Member(name or f"#{index}", kind, position, reach, f"{prefix_digest:x}"))
                self.alignment = max(self.alignment, alignment)
            position += bits
            end = max(end, position)
        self.complete = True
        self.signature = "{" + " ".join(member.key for member in self.members[:6]) + "}"
        self.bits = _align(end, self.alignment)
        self.exact_layout = exact_layout and all(
            size_of(m.type.inner if m.type.name == UNSIZED else m.type) is not None
            for m in self.members
        )
        self.pointers = any(holds_pointers(member.type) for member in self.members)
        self.splittable = not self.union and all(is_splittable(m.type) for m in self.members)

    def _add(self, member: Member) -> None:
        position = len(self.members)
        self.members.append(member)
        self.paths[member.key] = (position,)
        if member.key[0] == "#" and member.type.record is not None:
            for name, path in member.type.record.paths.items():
                self.paths.setdefault(name, (position, *path))


def _align(position: int, alignment: int) -> int:
    return -(-position // alignment) * alignment


VOID: Final = Type(VOID_KIND, "void", 8)
UNKNOWN: Final = Type(UNKNOWN_KIND)
VECTOR: Final = Type(UNKNOWN_KIND, "vector?")
"""A GNU vector. It is copied like a number, and subscripted like an array."""
BOOL: Final = Type(INTEGER, "_Bool", 8)
CHAR: Final = Type(INTEGER, "char", 8, signed=True)
INT: Final = Type(INTEGER, "int", 32, signed=True)
UNSIGNED: Final = Type(INTEGER, "unsigned int", 32)
LONG: Final = Type(INTEGER, "long", signed=True)
SIZE: Final = Type(INTEGER, "unsigned long")
LONG_LONG: Final = Type(INTEGER, "long long", signed=True)
UNSIGNED_LONG_LONG: Final = Type(INTEGER, "unsigned long long")
FLOAT: Final = Type(FLOATING, "float", 32)
DOUBLE: Final = Type(FLOATING, "double")
LONG_DOUBLE: Final = Type(FLOATING, "long double", 128)


def pointer_to(target: Type) -> Type:
    return Type(POINTER, "", WORD, False, target)


def qualified(base: Type, const: bool, volatile: bool) -> Type:
    if base.const >= const and base.volatile >= volatile:
        return base
    target = qualified(base.inner, const, volatile) if base.kind == ARRAY else base.target
    return replace(
        base, target=target, const=base.const or const, volatile=base.volatile or volatile
    )


def reserved_bits(kind: Type) -> int:
    """The size that the analysis gives an object, guessed if need be, or `UNBOUNDED`."""
    if kind.record is not None:
        return kind.record.bits
    if kind.kind == ARRAY:
        if kind.length is None:
            return UNBOUNDED
        return min(kind.length * reserved_bits(kind.inner), UNBOUNDED)
    return kind.bits


def size_of(kind: Type) -> int | None:
    """The size in bits that the compiler gives an object, or None if it is not known."""
    element = innermost(kind)
    if element.kind == UNKNOWN_KIND or (element.record and not element.record.exact_layout):
        return None
    bits = reserved_bits(kind)
    return None if bits == UNBOUNDED else bits


def alignment_of(kind: Type) -> int:
    element = innermost(kind)
    return element.record.alignment if element.record else min(element.bits, 128)


def innermost(kind: Type) -> Type:
    """The element type under all array dimensions: `int` for `int[2][3]`."""
    while kind.kind == ARRAY:
        kind = kind.inner
    return kind


def record_name(kind: Type) -> str:
    """What a struct or union is known by in all files: its tag, or else its members. Empty for any
    other type."""
    record = kind.record
    if record is None:
        return ""
    return kind.name if kind.name != "?" else record.signature


def is_opaque(kind: Type) -> bool:
    """Whether the type is unknown, or an incomplete struct or union."""
    return kind.kind == UNKNOWN_KIND or (kind.record is not None and not kind.record.complete)


def is_splittable(kind: Type) -> bool:
    record = innermost(kind).record
    return record is None or record.splittable


def holds_pointers(kind: Type) -> bool:
    element = innermost(kind)
    return element.record.pointers if element.record else element.kind > FLOATING


def size_class(kind: Type) -> str:
    """A scalar's class for type-based aliasing, such as `i32` or `pointer`. Scalars of different
    classes do not overlap in a well-defined program."""
    if kind.kind == POINTER:
        return "pointer"
    return f"i{kind.bits}" if kind.kind in (INTEGER, FLOATING) else ""


def real_part(kind: Type) -> Type:
    """`double` for `double _Complex`, and for `double`."""
    name = kind.name.removesuffix(" _Complex")
    return kind if name == kind.name else replace(kind, name=name, bits=kind.bits // 2)


def promoted(kind: Type) -> Type:
    return INT if kind.kind == INTEGER and kind.bits < 32 else kind


def common_type(left: Type, right: Type) -> Type:
    """The usual arithmetic conversions."""
    if left.kind != right.kind:
        return left if left.kind > right.kind else right
    if left.bits != right.bits:
        return promoted(left if left.bits > right.bits else right)
    if left.signed != right.signed:
        return promoted(right if left.signed else left)
    return promoted(left if len(left.name) >= len(right.name) else right)


def spelling(kind: Type) -> str:
    """Equal for compatible types, qualifiers at the top apart. `?` marks what is not known."""
    if kind.target is None:
        return "?" if kind.kind == UNKNOWN_KIND else kind.name
    qualifiers = "const " * kind.target.const + "volatile " * kind.target.volatile
    suffix = {POINTER: "*", ARRAY: f"[{kind.length or '?'}]", FUNCTION: "(?)"}[kind.kind]
    return f"{qualifiers}{spelling(kind.target)}{suffix}"


def have_one_shape(one: Type, other: Type) -> bool:
    """Whether code that uses a value of one type is lowered much as it is for the other."""
    if one.kind <= FLOATING and other.kind <= FLOATING:
        return True
    if one.kind != other.kind or one.record is not other.record or one.length != other.length:
        return False
    return one.target is None or other.target is None or have_one_shape(one.target, other.target)

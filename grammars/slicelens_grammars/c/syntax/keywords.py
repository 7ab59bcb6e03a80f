"""C's keywords by their part in a declaration, with the GNU and Microsoft spellings."""

from typing import Final

BASIC: Final = 1
QUALIFIER: Final = 2
STORAGE: Final = 3
TAG: Final = 4
TYPEOF: Final = 5
ATTRIBUTE: Final = 6  # Followed by parentheses.

_GROUPS: Final = {
    BASIC: "void char short int long float double signed unsigned _Bool _Complex __complex__"
    " __signed __signed__ __int128 __int64 _Float16 _Float32 _Float64 _Float128 __float128"
    " _Float32x _Float64x __float80 __bf16 _Decimal32 _Decimal64 _Decimal128 __auto_type _BitInt",
    QUALIFIER: "const volatile restrict _Atomic __const __const__ __volatile __volatile__"
    " __restrict __restrict__ _Nullable _Nonnull inline __inline __inline__ __forceinline"
    " _Noreturn _Thread_local __thread __cdecl __stdcall __fastcall",
    STORAGE: "typedef extern static auto register",
    TAG: "struct union enum",
    TYPEOF: "typeof __typeof __typeof__ typeof_unqual __typeof_unqual__",
    ATTRIBUTE: "__attribute__ __attribute __declspec _Alignas",
}
SPECIFIERS: Final = {word: group for group, words in _GROUPS.items() for word in words.split()}

ASM: Final = frozenset(("asm", "__asm", "__asm__"))
SIZEOF: Final = frozenset(("sizeof", "_Alignof", "__alignof", "__alignof__"))
STATIC_ASSERT: Final = frozenset(("_Static_assert", "static_assert"))
COMPLEX_PARTS: Final = frozenset(("__real__", "__real", "__imag__", "__imag"))
STATEMENTS: Final = frozenset(
    ("if", "else", "while", "do", "for", "switch", "case", "default")
) | frozenset(("break", "continue", "return", "goto"))
KEYWORDS: Final = frozenset((*SPECIFIERS, *ASM, *SIZEOF, *COMPLEX_PARTS, *STATEMENTS, "_Generic"))
ASSIGNMENTS: Final = frozenset(("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="))

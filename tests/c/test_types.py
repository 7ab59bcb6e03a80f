"""Layout and constant folding, against gcc. A wrong constant would select the wrong element."""

import random

from tests.c.frontends import Project, gcc

SCALARS = ["char", "unsigned char", "short", "unsigned short", "int", "unsigned", "long"]
SCALARS += ["unsigned long", "long long", "_Bool"]
LITERALS = ["0", "1", "2", "7", "255", "3u", "5L", "010", "0xffffffff", "4294967295", "'a'", "9ul"]
OPERATORS = "+ - * & | ^ < > <= >= == != && ||"


def assert_agrees_with_gcc(declarations, expressions):
    enumerators = ", ".join(f"E{i} = {text}" for i, text in enumerate(expressions))
    scopes = Project(f"{declarations}\nenum {{ {enumerators} }};").translation().scopes
    checks = [
        f'_Static_assert((long)({text}) == (long){scopes.lookup(f"E{i}").number}LL, "");'
        for i, text in enumerate(expressions)
    ]
    gcc("\n".join([declarations, *checks]), "-fsyntax-only")


def test_random_constant_expressions():
    rng = random.Random(2)

    def expression(depth):
        if not depth:
            return rng.choice(LITERALS)
        first, second = expression(depth - 1), expression(rng.randrange(depth))
        return rng.choice(
            [
                f"{first} {rng.choice(OPERATORS.split())} {second}",
                f"({first}) {rng.choice(OPERATORS.split())} ({second})",
                f"(({first}) {rng.choice(['/', '%', '>>'])} {rng.randint(1, 9)})",
                f"{rng.choice('-~!+')} {first}",
                f"({rng.choice(SCALARS)}){first}",
                f"{first} ? {second} : {expression(depth - 1)}",
                f"sizeof({first}) * {second}",
                f"sizeof - {first}",
            ]
        )

    assert_agrees_with_gcc("", [expression(4) for _ in range(1500)])


def test_random_layouts():
    rng = random.Random(3)
    declarations, expressions = ["#include <stddef.h>"], []
    kinds = [*SCALARS, "void *", "float", "double", "long double"]
    for number in range(300):
        name = f"{rng.choice(['struct', 'struct', 'union'])} s{number}"
        members = []
        for index in range(rng.randint(1, 6)):
            if index and rng.random() < 0.3:
                width = rng.randint(0, 8)
                member = f"m{index}" if width and rng.random() < 0.8 else ""
                members.append(f"{rng.choice(SCALARS[:-1])} {member} : {width};")
                continue
            members.append(f"{rng.choice(kinds)} m{index}{rng.choice(['', '', '[3]', '[2][2]'])};")
            expressions.append(f"offsetof({name}, m{index})")
        packed = "__attribute__((packed))" * (rng.random() < 0.2)
        declarations.append(f"{name} {{ {' '.join(members)} }} {packed};")
        expressions += [f"sizeof({name})", f"_Alignof({name})"]
        kinds += [name] * (number < 20)
    assert_agrees_with_gcc("\n".join(declarations), expressions)


def test_declarators_and_library_types():
    declarations = """
        #include <stdint.h>
        #include <stdarg.h>
        #include <time.h>
        typedef char row[7];
        row *rows[3], (*grid)[5];
        int *(*(*maker)(void))[4];
        struct tail { int n; char text[]; };
        struct outer { char c; union { short s; struct { char d; long l; }; }; } outer;
    """
    expressions = [
        "rows",
        "*rows",
        "**rows",
        "grid",
        "*grid",
        "*maker()",
        "**maker()",
        "outer",
        "outer.l",
    ]
    expressions += ["struct tail", "va_list", "struct tm", "uint_fast16_t", '"a\\n" "b"', "1.0f"]
    assert_agrees_with_gcc(declarations, [f"sizeof({text})" for text in expressions])


def test_a_size_that_depends_on_a_missing_type_is_no_constant():
    source = "struct s { int a; absent_t b; }; enum { SIZE = sizeof(struct s), NEXT };"
    scopes = Project(source).translation().scopes
    assert scopes.lookup("SIZE").number is scopes.lookup("NEXT").number is None

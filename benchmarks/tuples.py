"""Programs whose loops grow the constraint stack, which real code seldom does."""

import random


def tuple_program(seed: int) -> str:
    """Packs and unpacks a recursive record at random, in loops."""
    chance = random.Random(seed)

    def value(depth: int) -> str:
        pick = chance.random()
        if depth and pick < 0.35:
            return f"new T({value(depth - 1)}, {value(depth - 1)})"
        if depth and pick < 0.75:
            return f"{value(depth - 1)}.{chance.choice('lr')}()"
        return chance.choice("abcd")

    def statements(depth: int) -> str:
        return " ".join(
            f"{chance.choice(['while', 'if'])} (p) {{ {statements(depth - 1)} }}"
            if depth and chance.random() < 0.35
            else f"{chance.choice('abcd')} = {value(2)};"
            for _ in range(chance.randint(2, 4))
        )

    return f"""class Tuples {{
      record T(T l, T r) {{}}
      static void f(boolean p, T a, T b, T c, T d) {{ {statements(2)} {statements(2)} }}
    }}"""

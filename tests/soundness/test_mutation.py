import re

from soundness.mutation import apply_changes, choose_changes, erasures, other_catch_types
from soundness.subject import Subject


def unmark(marked):
    """The dimmed parts stand between « and »."""
    text, dimmed = "", []
    for index, piece in enumerate(re.split("[«»]", marked)):
        if index % 2:
            dimmed.append((len(text), len(text) + len(piece)))
        text += piece
    return text, dimmed


def changeable(marked, frozen=None):
    """What some seed changes."""
    text, dimmed = unmark(marked)
    subject = Subject("test", "c", {"a.c": text}, frozen=frozen)
    changes = {
        change for seed in range(40) for change in choose_changes(subject, {"a.c": dimmed}, seed)
    }
    return [(text[change.start : change.end], change.text) for change in sorted(changes)]


def test_only_dimmed_constants_and_operators_change():
    assert changeable("a = b + 4; «c = d + 6u;» f(2, «0x1F»);") == [
        ("+", "-"),
        ("6", "7"),
        ("0x1F", "0x1E"),
    ]


def test_a_call_is_left_out_only_when_all_of_it_is_dimmed():
    assert changeable("  «f(a);»\n  g(«b»);\n") == [("f(a)", "")]


def test_what_keeps_a_program_defined_stays():
    assert changeable('«a[2] = f(n-1, b&3, " 1 + 2 ");\ncase 4: /* 5 + 6 */»') == []
    assert changeable("«for (i = 0; i < 2; i++)\nx = 8;»", frozen="for .*") == [("8", "9")]


def test_a_dimmed_catch_names_another_type_if_that_compiles():
    text, dimmed = unmark(
        "«catch (Alpha | Beta e) {} catch (IOException e) {}» catch (Gamma e) {} «catch (Delta e)»"
    )
    changes = other_catch_types(Subject("test", "java", {"A.java": text}), {"A.java": dimmed})
    assert [text[each.start : each.end] for each in changes] == ["Alpha | Beta", "Delta"]
    assert changes[0].text != changes[1].text


def test_a_line_keeps_its_changes_when_others_go():
    def mutated(text):
        subject = Subject("test", "c", {"a.c": text})
        changes = choose_changes(subject, {"a.c": [(0, len(text))]}, seed=0)
        return apply_changes(subject, changes).files["a.c"]

    line = "x = 1 + 2 - 3 + 4 - 5;"
    assert mutated(line) != line
    assert mutated(f"y = 6 + 7;\n  {line}").endswith(mutated(line))


def test_dimmed_statements_and_jumps_are_erased_and_declarations_are_not():
    text, dimmed = unmark(
        "  «int a = 1;»\n  «*p = a;»\n  b = «a»;\n  if (b) «break;»\n  «if (++n>3) break;»\n"
    )
    subject = Subject("test", "c", {"a.c": text})
    erased = apply_changes(subject, erasures(subject, {"a.c": dimmed})).files["a.c"]
    assert erased == "  int a = 1;\n  ;\n  b = a;\n  if (b) ;\n  if (++n>3) break;\n"

"""What the labelled cases cannot show of Lombok: its settings, its reports, and its extracts."""

from pathlib import Path

from slicelens import Options
from slicelens.extraction.reduce import extract
from slicelens.runtime.interpreter import run_deep
from tests.java.hosts import Project
from tests.support import check, read_case, strip_labels, workspace_of

CASES = Path(__file__).parent.parent / "cases"
USER = "class User { int of(model.Box box) { return box.width(); } }"
BOX = "package model; @lombok.Getter public class Box { int width; }"


def callees(project):
    (function,) = project.lower("User.java", "User.of").functions
    return [each.name for each in function.details if hasattr(each, "modelled")]


def test_a_change_of_settings_reaches_the_files_that_use_a_class():
    project = Project({"User.java": USER, "model/Box.java": BOX})
    assert "Box.width" in callees(project)
    assert "model/lombok.config" in {e.path for e in project.dependencies("User.java", "User.of")}
    before = project.fingerprint("lombok.config")
    project.write("lombok.config", "# Names.\r\nlombok.accessors.fluent=true\r\n")
    assert project.fingerprint("lombok.config") != before
    assert callees(project) == ["width/0"]
    project.write("model/lombok.config", "config.stopBubbling = true")
    assert "Box.width" in callees(project)


def test_an_annotation_that_is_not_understood_is_reported_and_its_members_are_unseen():
    result = check("""
        import lombok.experimental.Novelty;
        class Box {
          @Novelty private int width;
          public static void main(String[] args) {
            Box box = new Box();
            box.grow(); //= in
            int seen = box.width; //= slice`seen`
          }
        }
    """)
    assert any("@Novelty is not understood" in each.message for each in result.assumptions)


def test_another_librarys_annotation_of_the_same_name_generates_nothing():
    source = "import lombok.*; import org.other.Data; @Data @Setter class Box { int width; }"
    names = {each.name for each in Project({"Box.java": source}).functions("Box.java")}
    assert "Box.setWidth" in names and "Box.getWidth" not in names


def test_every_prefix_of_a_class_can_be_lowered():
    text = (CASES / "lombok/SuperBuilders.java").read_text()
    for end in range(60, text.index("public static void main"), 13):
        project = Project({"SuperBuilders.java": text[:end]})
        assert all(each.ops for each in project.functions("SuperBuilders.java"))


def extracted(case):
    files, labels = strip_labels(read_case(CASES / case))
    (label,) = (each for each in labels if each.kind == "slice")
    with workspace_of(files) as workspace:
        place = f"{label.file}:{label.line}:{label.text}"
        (text,) = run_deep(lambda: extract(workspace, [place], Options())).texts.values()
    return text.decode()


def test_an_extract_keeps_what_the_generated_members_are_made_from():
    text = extracted("lombok/SuperBuilders.java")
    assert "private final String name;" in text and "private int ears = 0;" in text


def test_an_extract_keeps_module_imports_and_a_late_call_of_a_constructor():
    text = extracted("newer_java/Prologues.java")
    assert "import module java.base;" in text and "this(parts.size(), high);" in text
    assert "int first" not in text and "this.low" not in text

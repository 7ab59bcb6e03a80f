"""Tells Lombok's annotations from others of the same name."""

from typing import Final

from tree_sitter import Node

from slicelens_grammars.java.syntax.annotations import Annotation, annotations_of, full_names
from slicelens_grammars.java.syntax.declarations import FileDeclaration

_BY_PACKAGE: Final = {
    "lombok": """AllArgsConstructor Builder Builder.Default Builder.ObtainVia Cleanup CustomLog Data
        Delegate EqualsAndHashCode EqualsAndHashCode.Exclude EqualsAndHashCode.Include Generated
        Getter Locked Locked.Read Locked.Write NoArgsConstructor NonNull RequiredArgsConstructor
        Setter Singular SneakyThrows Synchronized ToString ToString.Exclude ToString.Include Value
        With val var""",
    "lombok.experimental": """Accessors Delegate ExtensionMethod FieldDefaults FieldNameConstants
        Helper NonFinal PackagePrivate StandardException SuperBuilder Tolerate UtilityClass WithBy
        Wither var""",
    "lombok.extern.apachecommons": "CommonsLog",
    "lombok.extern.flogger": "Flogger",
    "lombok.extern.jackson": "Jacksonized",
    "lombok.extern.java": "Log",
    "lombok.extern.jbosslog": "JBossLog",
    "lombok.extern.log4j": "Log4j Log4j2",
    "lombok.extern.slf4j": "Slf4j XSlf4j",
}
_KNOWN: Final = {
    f"{package}.{name}": name for package, names in _BY_PACKAGE.items() for name in names.split()
}
_UNDERSTOOD: Final = frozenset(_KNOWN.values()) - {"Helper", "WithBy"}

Annotations = dict[str, Annotation]
"""Lombok's annotations on one declaration, by their names without the package."""


def lombok_name(name: str, file: FileDeclaration) -> str:
    """`Builder.Default` for `lombok.Builder.Default`, however it is imported. Empty if the name is
    not Lombok's."""
    candidates = full_names(name, file)
    for each in candidates:
        if each in _KNOWN:
            return _KNOWN[each]
    is_certain = name.partition(".")[0] in (*file.imports, "lombok")
    return candidates[0] if is_certain and candidates[0].startswith("lombok.") else ""


def lombok_annotations(declaration: Node, code: bytes, file: FileDeclaration) -> Annotations:
    named = ((lombok_name(each.name, file), each) for each in annotations_of(declaration, code))
    return {name: annotation for name, annotation in named if name}


def is_understood(name: str, annotation: Annotation) -> bool:
    return name in _UNDERSTOOD and not annotation.flag("asEnum")

"""Lowers files through one language's front end, reusing earlier results that are still valid.

The main process and the workers both use this, so their records are interchangeable.
"""

import hashlib
import os
from collections.abc import Iterable, Sequence

from slicelens.files.languages import installed_languages
from slicelens.files.sources import Sources
from slicelens.ir.function import Note
from slicelens.ir.language import Dependency, Frontend, Outline, SettingsError, Unit
from slicelens.runtime.errors import InputError, NotTextError, describe_fault
from slicelens.runtime.faults import record_fault
from slicelens.slicing.body import Body
from slicelens.storage.records import BuiltUnit, FileRecord, FileVersion, Setup


class Lowering:
    """The front end of one language in one root folder, with its faults contained. It is also that
    front end's `Host`.

        record = lowering.outline(path, previous)  # cut the file into units
        lowering.lower(record, 2)  # lower one unit
        lowering.finish(record)  # lower the rest
    """

    def __init__(self, setup: Setup, sources: Sources) -> None:
        self.setup = setup
        self.root = setup.root
        self.settings = setup.settings
        self.language = installed_languages()[setup.language]
        self.listing = hashlib.sha256(os.fsencode("\0".join(setup.files))).hexdigest()[:32]
        self._sources = sources
        self._frontend: Frontend | None = None
        self._outlined: dict[str, FileRecord] = {}
        """For each file, the record whose outline the front end currently holds."""
        self._versions: dict[Dependency, FileVersion] = {}

    def files(self) -> Sequence[str]:
        return self.setup.files

    def read(self, path: str) -> bytes | None:
        document = self._sources.find(path)
        return document.parsable if document else None

    @property
    def frontend(self) -> Frontend:
        if self._frontend is None:
            try:
                self._frontend = self.language.open(self)
            except SettingsError as error:
                raise InputError(str(error)) from None
        return self._frontend

    def outline(self, path: str, previous: FileRecord | None = None) -> FileRecord:
        """A record of the present text, with those units of `previous` that are still valid."""
        frontend = self.frontend
        outline, failure = Outline(()), ""
        try:
            self._sources.document(path)
            outline = frontend.outline(path)
        except SettingsError as error:
            raise InputError(str(error)) from None
        except NotTextError:
            outline = Outline((), approximations=[Note(0, 0, "this is not a text file")])
        except InputError as error:
            failure = str(error).removeprefix(f"{path}: ")
        except Exception as error:
            record_fault(error)
            failure = describe_fault(error)
        units = sorted(outline.units, key=lambda unit: (unit.start, unit.end))
        record = self.new_record(path, outline._replace(units=units), failure)
        self._record_dependencies(record, outline.depends_on)
        if previous is not None:
            self._reuse_units(previous, record)
        self._outlined[path] = record
        return record

    def new_record(self, path: str, outline: Outline, failure: str) -> FileRecord:
        units: list[BuiltUnit | None] = [None] * len(outline.units)
        digest = self._sources.digest(path)
        return FileRecord(path, digest, self.listing, outline, units, failure=failure)

    def _reuse_units(self, previous: FileRecord, record: FileRecord) -> None:
        outdated = {
            each
            for each, version in previous.dependencies.items()
            if not self.is_unchanged(each, version)
        }
        if not outdated.isdisjoint(previous.outline.depends_on):
            return
        by_key: dict[str, list[BuiltUnit]] = {}
        for unit, built in zip(previous.outline.units, previous.units, strict=True):
            if built is not None and outdated.isdisjoint(built.depends_on):
                by_key.setdefault(unit.key, []).append(built)
        for index, unit in enumerate(record.outline.units):
            if candidates := by_key.get(unit.key):
                record.units[index] = built = candidates.pop(0)
                self._record_dependencies(record, built.depends_on)

    def lower(self, record: FileRecord, index: int, failure: str = "") -> BuiltUnit:
        """Lower the record's unit at `index`.

        If the front end raises, or a `failure` is passed in, the unit is lowered as opaque code. If
        that raises too, the unit is recorded as missing. Other units are not affected.
        """
        unit, built = record.outline.units[index], None
        while built is None:
            try:
                if self._outlined.get(record.path) is not record:
                    self.frontend.outline(record.path)
                    self._outlined[record.path] = record
                built = self._build(record.path, unit, failure)
            except SettingsError as error:
                raise InputError(str(error)) from None
            except Exception as error:
                record_fault(error)
                built = BuiltUnit((), failure=failure) if failure else None
                failure = describe_fault(error)
        record.units[index] = built
        self._record_dependencies(record, built.depends_on)
        return built

    def _build(self, path: str, unit: Unit, failure: str) -> BuiltUnit:
        if failure:
            lowered = self.frontend.lower_opaque(path, unit, f"Kept whole ({failure})")
        else:
            lowered = self.frontend.lower(path, unit)
        bodies = tuple(
            Body(path, each, position) for position, each in enumerate(lowered.functions)
        )
        return BuiltUnit(bodies, tuple(lowered.types), tuple(lowered.depends_on), failure)

    def finish(self, record: FileRecord, failure: str = "") -> None:
        """Lower the units that are left."""
        for index, unit in enumerate(record.units):
            if unit is None:
                self.lower(record, index, failure)
        record.finish()
        if record.path not in self._sources.buffers:
            self.release(record.path)

    def release(self, path: str) -> None:
        if self._outlined.pop(path, None) is not None:
            self.frontend.release(path)

    def changed(self, path: str) -> None:
        self._versions.pop(Dependency(path), None)
        self._versions.pop(Dependency(path, names_only=True), None)
        self._outlined.pop(path, None)
        if self._frontend is not None:
            self._frontend.changed(path)

    def is_valid(self, record: FileRecord) -> bool:
        """Whether lowering the file now, among the same files, would give this record."""
        return record.digest == self._sources.digest(record.path) and all(
            self.is_unchanged(dependency, version)
            for dependency, version in record.dependencies.items()
        )

    def is_unchanged(self, dependency: Dependency, version: FileVersion) -> bool:
        """Whether the dependency still has the fingerprint that it had in `version`."""
        if dependency not in self._versions and version.digest == self._sources.digest(
            dependency.path
        ):
            self._versions[dependency] = version
        return self._version_of(dependency).fingerprint == version.fingerprint

    def _version_of(self, dependency: Dependency) -> FileVersion:
        version = self._versions.get(dependency)
        if version is None:
            digest = self._sources.digest(dependency.path)
            try:
                fingerprint = self.frontend.fingerprint(dependency)
            except Exception as error:
                if not isinstance(error, SettingsError):
                    record_fault(error)
                # The fault is reported when that file is lowered. Any change counts until then.
                fingerprint = digest
            version = self._versions[dependency] = FileVersion(digest, fingerprint)
        return version

    def _record_dependencies(self, record: FileRecord, dependencies: Iterable[Dependency]) -> None:
        for dependency in dependencies:
            if dependency not in record.dependencies:
                record.dependencies[dependency] = self._version_of(dependency)

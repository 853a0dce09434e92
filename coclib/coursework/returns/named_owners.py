"""Files whose owner the instructor names, with --owner."""

from collections.abc import Sequence

from coclib._checks import InputError
from coclib.coursework.returns.downloads import Download
from coclib.coursework.students import Directory, Student


def owners_given(
    rules: Sequence[str], files: list[Download], directory: Directory
) -> dict[str, Student | None]:
    """A rule is PATH=ID, or PATH= to leave a file out. Any part of the path that tells it will do."""
    owners = {}
    for rule in rules:
        part, equals, identifier = rule.rpartition("=")
        if not equals or not part:
            raise InputError(f"--owner {rule}: write FILE=ID, or FILE= to leave the file out.")
        paths = [file.path for file in files if part in file.path]
        whole = [path for path in paths if path == part or path.endswith((f"/{part}", f"\\{part}"))]
        paths = whole or paths
        if len(paths) != 1:
            problem = f"{len(paths)} returned files have" if paths else "no returned file has"
            raise InputError(f"--owner {rule}: {problem} {part!r} in the path. Name one.")
        owners[paths[0]] = directory.need(identifier, f"--owner {rule}") if identifier else None
    return owners

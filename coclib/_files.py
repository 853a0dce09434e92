"""Writing a file so that it is either whole or untouched."""

import os
import uuid
from collections.abc import Iterable
from pathlib import Path

from coclib._checks import InputError


def refuse_inputs(output: Path, inputs: Iterable[Path]) -> None:
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"{output} is one of the input files. Choose another name for the output.")


def write_whole(path: Path, content: bytes) -> None:
    draft = path.with_name(f".coclib-{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(content)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)

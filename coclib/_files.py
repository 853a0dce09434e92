"""Writing a file so that it is either whole or untouched."""

import os
import uuid
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    draft = path.with_name(f".coclib-{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(content)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)

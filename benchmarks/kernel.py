"""Run code in a fresh Jupyter kernel, and get a result back."""

import json
from pathlib import Path
from typing import Any

from jupyter_client.manager import start_new_kernel

from tests.course import ROOT

IMPORTABLE = f"import sys; sys.path.append({str(ROOT)!r})"


def run(cells: list[str], folder: Path = ROOT) -> Any:
    """The last cell must print JSON as its last line."""
    printed: list[str] = []

    def collect(message: dict[str, Any]) -> None:
        if message["content"].get("name") == "stdout":
            printed.append(message["content"]["text"])

    manager, client = start_new_kernel(cwd=folder, extra_arguments=["--log-level=ERROR"])
    try:
        for cell in cells:
            reply = client.execute_interactive(cell, output_hook=collect)["content"]
            if reply["status"] != "ok":
                raise RuntimeError("\n".join(reply["traceback"]))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    return json.loads("".join(printed).splitlines()[-1])

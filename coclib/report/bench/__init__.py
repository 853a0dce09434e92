"""The notebook's workbench: keep several firms, and value each."""

from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from coclib.report.bench.screen import Workbench


def workbench(*paths: str | PathLike[str]) -> "Workbench":
    """Open a screen in the notebook on which you value firms by clicking, with no code.

    You upload accounts, check how they were read, change the assumptions and download the report.
    Every firm is kept in the folder ``.coclib-workbench``, inside the working folder, until you remove
    it. Used in casebook/your_firm.ipynb; docs/your-firm.md describes the screen.

    Parameters
    ----------
    *paths
        The files of the first firm's accounts. With none, you start by uploading some.

    Returns
    -------
    Workbench
        Put it on the last line of a cell to see it. Its ``report`` is the one on the screen.

    Examples
    --------
    In a notebook, ``workbench("accounts.xlsx")`` is enough. Here it runs in a temporary folder, so
    that nothing is kept.

    >>> import contextlib, tempfile
    >>> from coclib.classroom.course import course_root
    >>> with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    ...     bench = workbench(course_root() / "casebook/data/example.csv")
    ...     bench.report.statements.need("revenue")
    5000000.0
    """
    from coclib.report.bench.screen import Workbench  # the command needs neither widgets nor charts

    return Workbench(paths)

"""Text that differs between the notebook, the web book and the PDF.

An author marks it with HTML comments, which JupyterLab hides. A passage that the notebook shows
lies between `<!--only notebook-->` or `<!--only screen-->` and `<!--end-->`; one that it does not
show lies inside `<!--book: ...-->`, `<!--web: ...-->` or `<!--print: ...-->`.
"""

import re

from coclib import InputError

SHOWN = re.compile(r"<!--only (notebook|screen)-->((?:(?!<!--).)*)<!--end-->", re.DOTALL)
HIDDEN = re.compile(r"<!--(book|web|print): ?((?:(?!<!--).)*?)-->", re.DOTALL)
# Markdown takes a line that starts with a comment for HTML, and would show the rest of it raw.
OPENS_A_LINE = re.compile(r"^<!--(?:(?!-->).)*-->[^\n]", re.DOTALL | re.MULTILINE)
CLASSES = {"screen": "only-screen", "web": "only-screen", "print": "only-print"}


def text_for_the_book(source: str) -> str:
    """
    >>> text_for_the_book("Work it out<!--only notebook--> in a cell<!--end--><!--print: by hand-->.")
    'Work it out<span class="only-print">by hand</span>.'
    """
    if found := OPENS_A_LINE.search(source):
        raise InputError(
            f"A mark that starts a line must end it too: {_from(source, found.start())}"
        )
    text = HIDDEN.sub(_passage, SHOWN.sub(_passage, source))
    if "<!--" in text:
        where = _from(text, text.index("<!--"))
        raise InputError(f"This mark is unknown, not closed, or holds another: {where}")
    return text


def _from(text: str, place: int) -> str:
    return repr(text[place : place + 80])


def _passage(found: re.Match[str]) -> str:
    edition, text = found.groups()
    if edition == "notebook":
        return ""
    if edition == "book":
        return text
    if text.startswith("\n"):
        return f'\n<div class="{CLASSES[edition]}">\n{text}\n</div>\n'
    return f'<span class="{CLASSES[edition]}">{text}</span>'

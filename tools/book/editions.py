"""Text that differs between the notebook, the web book and the PDF."""


def text_for_the_book(source: str) -> str:
    return source

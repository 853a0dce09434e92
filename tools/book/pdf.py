"""The PDF edition: Chromium prints the manuscript, with the site's own styles and charts."""

import io
from importlib.metadata import distribution
from pathlib import Path

import matplotlib
import pikepdf
import pypdfium2 as pdfium
from playwright import sync_api

from coclib import InputError
from tools.book import chromium, manuscript, maths

NAME = "coclib.pdf"
STYLES = ["book.css", "chart.css", "exercise.css", "print.css"]
SCRIPTS = ["chart.js", "print.js"]
MOST_PASSES = 4
HEADINGS = "tags => tags.map(tag => [Number(tag.tagName[1]), tag.id, tag.textContent])"
# The text's faces come with matplotlib. Each is a family, a weight and a style.
FACES = {
    "STIXGeneral": ("Print Text", "normal", "normal"),
    "STIXGeneralItalic": ("Print Text", "normal", "italic"),
    "STIXGeneralBol": ("Print Text", "bold", "normal"),
    "STIXGeneralBolIta": ("Print Text", "bold", "italic"),
    "DejaVuSansMono": ("Print Code", "normal", "normal"),
    "DejaVuSansMono-Bold": ("Print Code", "bold", "normal"),
}


def write(site: Path, notebooks: list[Path], program: str, repository: str = "") -> None:
    html = manuscript.html(site, notebooks, repository)
    try:
        with sync_api.sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=program, args=chromium.QUIET)
            page = browser.new_page(offline=True)
            _lay_out(page, html, site / "_static")
            printed = _print(page)
            headings = page.locator("h1, h2, h3").evaluate_all(HEADINGS)
    except sync_api.Error as error:
        reason = error.message.splitlines()[0]
        raise InputError(f"The PDF was not printed; --no-pdf leaves it out. {reason}") from error
    _save(printed, headings, site / NAME)


def _lay_out(page: sync_api.Page, html: str, static: Path) -> None:
    page.set_default_timeout(0)
    page.emulate_media(media="print")
    page.set_content(html)
    page.add_style_tag(content=_fonts() + "".join((static / n).read_text("utf-8") for n in STYLES))
    page.evaluate("Promise.allSettled([...document.fonts].map(face => face.load())).then(() => {})")
    for name in SCRIPTS:
        page.evaluate(f"() => {{{(static / name).read_text('utf-8')}}}")


def _fonts() -> str:
    folder = Path(matplotlib.get_data_path(), "fonts/ttf")
    files = {folder / f"{name}.ttf": face for name, face in FACES.items()}
    stix = Path(str(distribution("ziamath").locate_file(maths.STIX)))
    files[stix] = ("Print Maths", "normal", "normal")
    # Letters that claim more height than their line has are printed on the page before, too.
    height = "ascent-override: 85%; descent-override: 25%"
    return "".join(
        f'@font-face {{font-family: "{family}"; font-weight: {weight}; font-style: {style}; '
        f"{height}; src: url({manuscript.data_address(path)})}}\n"
        for path, (family, weight, style) in files.items()
    )


def _print(page: sync_api.Page) -> bytes:
    """Only the printed file knows its pages. So print again, until it gives the numbers that it shows."""
    links = page.locator(".print-page")
    targets = links.evaluate_all("links => links.map(link => link.hash.slice(1))")
    shown = [100] * len(targets)  # as wide as most will be
    for _ in range(MOST_PASSES):
        links.evaluate_all("(links, pages) => links.forEach((a, n) => a.text = pages[n])", shown)
        printed = page.pdf(prefer_css_page_size=True, print_background=True, tagged=True)
        with pdfium.PdfDocument(printed) as document:
            found = [_page_of(document, target) for target in targets]
        if found == shown:
            return printed
        shown = found
    raise InputError(f"The PDF's page numbers still moved after {MOST_PASSES} printings.")


def _page_of(document: pdfium.PdfDocument, target: str) -> int:
    place = pdfium.raw.FPDF_GetNamedDestByName(document, target.encode())
    if not place:
        raise InputError(f"The PDF refers to the page of #{target}, which was not printed.")
    return int(pdfium.raw.FPDFDest_GetDestPageIndex(document, place)) + 1


def _save(printed: bytes, headings: list[tuple[int, str, str]], path: Path) -> None:
    """Add bookmarks, since Chromium's own lose the space where a heading wraps, and compress."""
    with pikepdf.open(io.BytesIO(printed)) as document:
        with document.open_outline() as outline:
            lists = [outline.root]
            for level, target, text in headings:
                bookmark = pikepdf.OutlineItem(text, pikepdf.Name(f"/{target}"))
                bookmark.is_closed = True
                lists = lists[:level]
                lists[-1].append(bookmark)
                lists.append(bookmark.children)
        document.docinfo["/Creator"] = "coclib"
        document.save(path, object_stream_mode=pikepdf.ObjectStreamMode.generate)

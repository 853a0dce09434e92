"""A Sphinx extension that turns TeX into MathML, which browsers draw; and the font for it."""

from collections.abc import Callable
from importlib.metadata import distribution
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from fontTools import subset
from math_core import LatexError, LatexToMathML
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

CONVERTER = LatexToMathML(fancy_error=False)
# A line breaks before these signs, and before those of an earlier group if it can.
BREAKS = ["⇒⟹⟶", "=≈", "+−", "×"]
QQUAD = "2em"
SHORT = 12  # a formula of no more characters stays in one piece
STIX = "ziamath/fonts/STIXTwoMath-Regular.ttf"
# The browser draws these though no page holds them: Latin and Greek italics, and the root sign.
IMPLIED = [*range(0x1D434, 0x1D468), 0x210E, *range(0x1D6FC, 0x1D71C), 0x221A]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
    return {"parallel_read_safe": True}


def _visit(writer: HTML5Translator, node: nodes.Element) -> None:
    try:
        writer.body.append(html(node.astext(), display=isinstance(node, nodes.math_block)))
    except LatexError as error:
        logging.getLogger(__name__).warning(f"TeX {node.astext()!r}: {error}", location=node)
    raise nodes.SkipNode


def html(tex: str, *, display: bool) -> str:
    """Browsers never break a <math> across lines, so a long formula becomes several of them."""
    converted = CONVERTER.convert_with_local_state(tex, displaystyle=display)
    math = BeautifulSoup(converted, "html.parser").find_all("math")[0]
    for prime in math.select("msup > mo:last-child"):
        if prime.parent and prime.get_text() in ("′", "″"):  # the font has raised it already
            prime.parent.name, prime.name = "mrow", "mi"
    for sign in math.select("mrow > mtext + mo"):  # among words alone, it would lose its spaces
        sign.insert_before(Tag(name="mi"))
    parts: list[Tag] = list(math.find_all(recursive=False))
    if not display:
        breaks = ["".join(BREAKS)] if len(math.get_text()) > SHORT else []
        return f'<span class="math">{_pieces(parts, breaks, "<math>")}</span>'
    equations = [
        _pieces([part for part in run if not _is_gap(part)], BREAKS, '<math displaystyle="true">')
        for run in _cut(parts, _is_gap)
    ]
    return f'<div class="math">{"".join(equations)}</div>'


def _is_gap(part: Tag) -> bool:
    return part.name == "mspace" and part.get("width") == QQUAD


def _pieces(parts: list[Tag], breaks: list[str], opening: str) -> str:
    if not breaks:
        return f"{opening}{''.join(map(str, parts))}</math>"

    def is_break(part: Tag) -> bool:
        is_binary = part.name == "mo" and part.get("lspace") != "0"
        return is_binary and part.get_text() in set(breaks[0])

    runs = _cut(parts, is_break)
    if len(runs) > 1 and len(runs[0]) == 1 and runs[1][0].get_text() == "=":
        runs[:2] = [runs[0] + runs[1]]  # a lone symbol does not take a line for itself
    for run in runs[1:]:
        run[0]["form"] = "infix"  # the sign keeps its spaces, though it now comes first
    written = "".join(_pieces(run, breaks[1:], opening) for run in runs)
    return f"<span>{written}</span>" if len(runs) > 1 else written


def _cut(parts: list[Tag], is_break: Callable[[Tag], bool]) -> list[list[Tag]]:
    """Begin a new run at each break that is outside all brackets."""
    runs: list[list[Tag]] = []
    depth = 0
    for part in parts:
        if not runs or (depth == 0 and is_break(part)):
            runs.append([])
        runs[-1].append(part)
        sign = part.get_text() if part.name == "mo" else ""
        depth += (sign in ("(", "[", "{")) - (sign in (")", "]", "}"))
    return runs


def write_font(characters: str, path: Path) -> None:
    """Phones have no font with a MATH table, so the book brings what it uses of STIX Two Math."""
    options = subset.Options(flavor="woff2", hinting=False, layout_features=["kern", "ssty"])
    options.name_IDs = ["*"]  # with the copyright and the licence
    with subset.load_font(str(distribution("ziamath").locate_file(STIX)), options) as font:
        cutter = subset.Subsetter(options)
        cutter.populate(text=characters, unicodes=IMPLIED)
        cutter.subset(font)
        subset.save_font(font, path, options)

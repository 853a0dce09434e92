"""Sphinx's settings."""

from pathlib import Path

project = html_title = "The cost of capital of private firms"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline"]

nb_execution_mode = "off"  # the stored outputs are the ones that the tests check
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
smartquotes = False  # they would turn --options into dashes, and Z' into a quotation

default_role = "literal"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
toc_object_entries_show_parents = "hide"

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "article_header_end": ["binder.html", "article-header-buttons.html"],
    "footer_content_items": [],
    "navbar_persistent": [],  # a second search box
    "back_to_top_button": False,
}
html_context = {"default_mode": "light"}  # the charts are drawn on white
templates_path = ["templates"]
html_static_path = ["static"]
_on_every_page = sorted(
    path.name
    for path in Path(__file__).with_name("static").iterdir()
    if path.stem not in ("print", "search")
)
html_css_files = [name for name in _on_every_page if name.endswith(".css")]
html_js_files = [(name, {"defer": "defer"}) for name in _on_every_page if name.endswith(".js")]
html_copy_source = False

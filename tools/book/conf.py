"""Sphinx's settings."""

from pathlib import Path

from sphinx.application import Sphinx

project = html_title = "The cost of capital of private firms"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
extensions += ["tools.book.maths", "tools.book.docstrings"]

nb_execution_mode = "off"  # the stored outputs are the ones that the tests check
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_dmath_allow_digits = False  # "from $2m to $5m" is money
myst_update_mathjax = False
myst_heading_anchors = 3
smartquotes = False  # they would turn --options into dashes, and Z' into a quotation

default_role = "literal"
highlight_language = "text"  # for a block that names no language
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_google_docstring = napoleon_use_rtype = False
napoleon_use_param = False  # so that "rate, growth" stays one entry
napoleon_custom_sections = [("Attributes", "params_style")]  # likewise
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme, html_theme_path = "theme", ["."]
html_math_renderer = "mathml"
html_permalinks_icon = "#"
html_additional_pages = {"search": "search.html"}
html_copy_source = html_use_index = html_domain_indices = False

html_static_path = ["static"]
_static = sorted(Path(__file__).with_name("static").iterdir())
_on_every_page = [path.name for path in _static if path.stem not in ("print", "search")]
html_css_files = [name for name in _on_every_page if name.endswith(".css")]
html_js_files = [(name, {"defer": "defer"}) for name in _on_every_page if name.endswith(".js")]
html_context = {"on_every_page": [f"_static/{name}" for name in _on_every_page]}


def setup(app: Sphinx) -> None:
    """The book has its own search, in `search.py`."""
    app.connect("builder-inited", lambda app: setattr(app.builder, "search", False))

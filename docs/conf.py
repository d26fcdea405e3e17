"""Builds the manual as a site that needs no network: `python dev.py docs`.

The pages are plain Markdown with no directives, so that they read the same on a forge.
"""

import re

from sphinx.addnodes import toctree

project = "Aparejo"
copyright = "The Aparejo contributors, MIT licence"
extensions = ["myst_parser"]
myst_heading_anchors = 3
nitpicky = True
smartquotes = False  # It would curl the prime of f'm.

html_theme = "furo"
html_title = "Aparejo"
html_copy_source = False
html_use_index = False
html_show_search_summary = False  # A browser would refuse to fetch the summaries from file://.
html_static_path = ["_static"]
html_css_files = ["manual.css"]


def add_contents(_app, page, source):
    """Makes the sidebar from an index page: each heading is a section, and its links are the section's pages."""
    if page not in ("index", "es/index"):
        return
    for title, body in re.findall(r"^## (.+)\n((?:(?!## ).*\n)*)", source[0], re.MULTILINE):
        pages = "\n".join(re.findall(r"^- \[[^]]+]\((?!\.\./)([^)#]+)\.md\)", body, re.MULTILINE))
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {title}\n\n{pages}\n```\n" if pages else ""


def set_language(app, page, _template, context, _tree):
    """Marks a Spanish page as such, and gives it the sidebar of the Spanish index."""
    if page.startswith("es/"):
        trees = app.env.get_doctree("es/index").findall(toctree)
        sections = [
            app.env.resolve_toctree(page, app.builder, each, titles_only=True, includehidden=True) for each in trees
        ]
        sidebar = "".join(app.builder.render_partial(each)["fragment"] for each in sections)
        context.update(language="es", toctree=lambda **_options: sidebar)


def setup(app):
    """Sphinx's entry point."""
    app.connect("source-read", add_contents)
    app.connect("html-page-context", set_language, priority=400)  # Before the theme reads the sidebar.

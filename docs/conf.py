"""`make docs`: the settings of Sphinx. Its source folder is the whole project."""

project = "pardom"
root_doc = "docs/index"
include_patterns = ["README.md", "CHANGELOG.md", "docs/*.md", "docs/*.rst", "reports/paper.md"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3
# In the report, the errata come before the claims and are a level below them.
suppress_warnings = ["myst.header"]
autodoc_typehints = "none"
autodoc_member_order = "bysource"
html_theme_options = {"page_width": "1200px"}

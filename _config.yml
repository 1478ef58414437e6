title: The Calanus book
author: the Calanus book contributors
copyright: "2026"
only_build_toc_files: true
execute:
  execute_notebooks: "off"  # papermill has executed them already
  stderr_output: error
latex:
  use_jupyterbook_latex: false  # it would number the figures
parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]
bibtex_bibfiles: [references.bib]  # chapters/references/*.bib, joined
sphinx:
  recursive_update: true
  config:
    # The list leaves out sphinx_thebe, which throws a script error on every page.
    extensions: [myst_nb, jupyter_book, sphinx_external_toc, sphinx_book_theme, sphinx_design,
      sphinx_togglebutton, sphinx_copybutton, sphinx_comments, sphinxcontrib.bibtex,
      sphinx.ext.autodoc, sphinx.ext.napoleon, sphinx.ext.mathjax, sphinx-mathjax-offline]
    autodoc_typehints: none
    autodoc_member_order: bysource
    bibtex_reference_style: author_year
    default_role: literal
    html_context: {default_mode: light}
    html_css_files: [book.css]
    html_js_files: [book.js]
    html_static_path: [chapters/_static]
    html_theme_options: {navbar_persistent: []}
    myst_heading_anchors: 3
    napoleon_use_ivar: false
    napoleon_use_param: false
    napoleon_use_rtype: false
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_ipywidgets_js: {}
    nb_render_markdown_format: myst
    numfig: false  # figures keep their papers' numbers
    nitpick_ignore_regex: [["py:.*", ".*"]]  # types in docstrings are words, not links

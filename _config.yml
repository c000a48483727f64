title: Robbins' problem, step by step
author: the contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "**.ipynb_checkpoints"]

execute:
  # The default would publish stored outputs, however stale. tools/execution.py
  # fills the cache, and renews it when the library changes.
  execute_notebooks: cache
  timeout: 300

html:
  favicon: chapters/_static/favicon.svg

bibtex_bibfiles: [chapters/references.bib]

latex:
  latex_engine: xelatex
  latex_documents:
    targetname: robbins.tex
    # Jupyter Book's own class needs a gigabyte of extra fonts.
    theme: manual

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.githubpages
    - sphinx-mathjax-offline
  local_extensions:
    # First, since it chooses the library and the settings that the others load.
    execution: tools
    code_switch: chapters/_ext
    description: chapters/_ext
    downloads: chapters/_ext
    edition: chapters/_ext
    example_imports: chapters/_ext
    exercises: chapters/_ext
    interactives: chapters/_ext
    notices: chapters/_ext
    numbering: chapters/_ext
    plain_markdown: chapters/_ext
    return_types: chapters/_ext
    search: chapters/_ext
    site_header: chapters/_ext
    vector_figures: chapters/_ext
  config:
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst
    myst_heading_anchors: 2
    html_static_path: [chapters/_static]
    html_css_files: [book.css, figure.css, search.css, print.css]
    html_js_files: [print.js, theme.js, [typeset.js, {priority: 850}]]
    # After typeset.js has set it up. If deferred, it would hold back a link's anchor.
    mathjax_options: {async: async, priority: 900}
    templates_path: [chapters/_templates]
    html_additional_pages: {"404": 404.html}
    html_use_index: false
    html_context: {default_mode: auto}
    # A block with prompts is copied without them, and without its output.
    copybutton_prompt_text: '>>> |\.\.\.(?: |$)|\$ '
    copybutton_prompt_is_regexp: true
    copybutton_line_continuation_character: \
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_cite_id: source-{key}
    bibtex_default_style: plain
    latex_additional_files: [chapters/_ext/robbinsbook.sty]
    latex_domain_indices: false
    latex_table_style: [booktabs]
    latex_elements:
      papersize: a4paper
      extraclassoptions: oneside,openany
      fncychap: ""
      printindex: ""
      preamble: \usepackage{robbinsbook}

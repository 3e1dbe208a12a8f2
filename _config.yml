title: tiseis
author: the tiseis developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "build", "course", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: "off"  # tools/site runs them, through papermill

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

launch_buttons:
  binderhub_url: ""  # each page links to Binder itself, where the address is known

html:
  home_page_in_navbar: true
  favicon: book/_static/favicon.svg

latex:
  use_jupyterbook_latex: false
  latex_engine: xelatex

sphinx:
  local_extensions:
    tools.site: .
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_exercise
    - sphinx-mathjax-offline
  recursive_update: true
  config:
    language: en
    html_static_path: [book/_static]
    html_css_files: [tiseis.css, tables.css]
    html_js_files: [words.js, page.js, fit.js, copy.js, download.js]
    templates_path: [book/_templates]
    html_theme_options:
      show_navbar_depth: 0  # each part is folded, except that of the page
    exercise_style: solution_follow_exercise  # a plain title, with no link to miss
    myst_heading_anchors: 3
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_param: false
    napoleon_use_rtype: false
    napoleon_attr_annotations: false
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    html_domain_indices: false
    latex_documents: [[notebooks/start/welcome, tiseis.tex, "tiseis: seismic waves in anisotropic rock", The tiseis developers, manual]]
    latex_additional_files: [book/print/preamble.tex, book/print/title.tex]
    latex_domain_indices: false
    latex_use_xindy: false
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany,oneside
      figure_align: H
      makeindex: ""
      printindex: ""
      fncychap: ""
      pxunit: 0.58bp
      sphinxsetup: verbatimforcewraps, verbatimwithframe=false, VerbatimColor={gray}{0.96}
      preamble: \input{preamble.tex}
      maketitle: \input{title.tex}

format: jb-book
root: notebooks/thomsen/exact-speeds
chapters:
  - file: book/start/install

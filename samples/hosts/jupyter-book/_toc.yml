format: jb-book
root: intro
chapters:
  - file: weeks/patches

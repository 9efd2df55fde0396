# The manual's site. scripts/manual.mjs writes the pages and the assets that are named here into docs_dir.
site_name: Patchlab manual
docs_dir: ../../target/manual
site_dir: ../../dist/manual
strict: true

nav:
  - Overview: index.md
  - Teach:
      - first-lecture.md
      - page.md
      - problem.md
      - tables.md
      - studies.md
      - lessons.md
      - homework.md
      - embedding.md
      - hosts.md
  - Methods:
      - subdomains.md
      - partitions.md
      - workbench.md
      - multigrid.md
      - waves.md
      - patches.md
      - multiplier.md
      - patch-iterators.md
      - interfaces.md
      - media.md
      - stokes.md
      - bases.md
      - upscaling.md
      - cost.md
      - references.md
  - Script:
      - scenarios.md
      - python.md
      - matrices.md
  - Change:
      - architecture.md
      - adding.md
      - building.md
      - performance.md

# A page that the navigation leaves out fails the build.
not_in_nav: /source/
validation:
  nav:
    omitted_files: warn

theme:
  name: material
  custom_dir: theme
  # The theme would otherwise fetch its fonts from another host.
  font: false
  logo: assets/icon.svg
  favicon: assets/icon.svg
  features: [content.code.copy, navigation.footer, navigation.tabs, search.highlight, toc.integrate]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      toggle: { icon: material/weather-night, name: Switch to dark colours }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      toggle: { icon: material/weather-sunny, name: Switch to light colours }

plugins:
  # Punctuation parts words too, so that a key is found within a query.
  - search: { separator: '[\s\-–,.:;=&()/''’"“”]+' }
  - offline

markdown_extensions:
  - attr_list
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 2 }

extra_css: [assets/manual.css]
extra_javascript: [assets/figures.js]
extra:
  # A page on file:// needs this for the search. The offline plugin would otherwise fetch it from another host.
  polyfills: [assets/iframe-worker.js]

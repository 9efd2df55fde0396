site_name: A course
theme:
  name: material
  font: false
  palette:
    - scheme: default
      toggle: { icon: material/brightness-7, name: Switch to dark mode }
    - scheme: slate
      toggle: { icon: material/brightness-4, name: Switch to light mode }
# Put index.html and patchlab.js in docs/patchlab/, and no more of dist/, whose lessons would become pages.
extra_javascript:
  - path: patchlab/patchlab.js
    type: module

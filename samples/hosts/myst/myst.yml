version: 1
project:
  title: A course
site:
  template: book-theme

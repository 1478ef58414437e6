format: jb-book
root: index  # chapters/welcome.md
parts:
  - caption: The papers
    chapters:
      - file: chapters/coltrane
  - caption: Reference
    chapters:
      - file: chapters/bibliography

format: jb-book
root: index  # chapters/welcome.md
parts:
  - caption: Start here
    chapters:
      - file: chapters/primer
      - file: chapters/scorecard
  - caption: The papers
    chapters:
      - file: chapters/life_history
      - file: chapters/diapause_cues
      - file: chapters/lipid_dormancy
      - file: chapters/coltrane
      - file: chapters/coevolution
      - file: chapters/gulf_of_maine
  - caption: One ocean
    chapters:
      - file: chapters/one_ocean
      - file: chapters/your_station
  - caption: Reference
    chapters:
      - file: chapters/bibliography
      - file: chapters/glossary
  - caption: Manual
    chapters:
      - file: chapters/manual/verdicts
      - file: chapters/manual/rerunning
      - file: chapters/manual/files
      - file: chapters/manual/building
      - file: chapters/manual/adding
      - file: chapters/manual/library

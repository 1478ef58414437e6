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
        title: Optimal life history (Fiksen & Carlotti)
      - file: chapters/diapause_cues
        title: Cues for diapause (Hind et al.)
      - file: chapters/lipid_dormancy
        title: Lipid and dormancy (Maps et al.)
      - file: chapters/coltrane
        title: Coltrane (Banas et al.)
      - file: chapters/coevolution
        title: Coevolution (thesis, Chapter 1)
      - file: chapters/gulf_of_maine
        title: The Gulf of Maine (thesis, Chapter 2)
  - caption: One ocean
    chapters:
      - file: chapters/one_ocean
        title: Four models compared
      - file: chapters/your_station
        title: Your own station
  - caption: Teaching
    chapters:
      - file: chapters/assignments/index
      - file: chapters/assignments/instructors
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

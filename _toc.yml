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
        title: "Fiksen & Carlotti: optimal life history"
      - file: chapters/diapause_cues
        title: "Hind et al.: cues for diapause"
      - file: chapters/lipid_dormancy
        title: "Maps et al.: lipid and dormancy"
      - file: chapters/coltrane
        title: "Banas et al.: Coltrane"
      - file: chapters/coevolution
        title: "Thesis 1: coevolution"
      - file: chapters/gulf_of_maine
        title: "Thesis 2: Gulf of Maine"
  - caption: Models against counts
    chapters:
      - file: chapters/one_ocean
        title: A contest at six stations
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
      - file: chapters/manual/equations
      - file: chapters/manual/files
      - file: chapters/manual/building
      - file: chapters/manual/speed
      - file: chapters/manual/adding
      - file: chapters/manual/writing
      - file: chapters/manual/library

format: jb-book
root: notebooks/start/welcome
parts:
  - caption: Start here
    chapters:
      - file: notebooks/start/primer
  - caption: "The papers: Thomsen"
    chapters:
      - file: notebooks/thomsen/exact-speeds
      - file: notebooks/thomsen/phase-and-group
      - file: notebooks/thomsen/table1
      - file: notebooks/thomsen/weak-anisotropy
      - file: notebooks/thomsen/measuring-delta
      - file: notebooks/thomsen/polarization
      - file: notebooks/thomsen/moveout
      - file: notebooks/thomsen/horizontal-stress
  - caption: "The papers: Berryman"
    chapters:
      - file: notebooks/berryman/theta-m
      - file: notebooks/berryman/extended-formulas
      - file: notebooks/berryman/sv-extreme
      - file: notebooks/berryman/fracture-model
      - file: notebooks/berryman/vti-fractures
      - file: notebooks/berryman/hti-fractures
      - file: notebooks/berryman/azimuth
  - caption: "The papers: Berryman on HTI"
    chapters:
      - file: notebooks/berryman-hti/crack-parameters
      - file: notebooks/berryman-hti/wave-speeds
  - caption: "The papers: Daley et al."
    chapters:
      - file: notebooks/daley/approximations
      - file: notebooks/daley/comparisons
  - caption: "The papers: Rommel"
    chapters:
      - file: notebooks/rommel/ray-velocity
      - file: notebooks/rommel/traveltimes
      - file: notebooks/rommel/inversion
      - file: notebooks/rommel/levin-cases
  - caption: Beyond the papers
    chapters:
      - file: notebooks/beyond/layered-moveout
      - file: notebooks/beyond/levin-study
      - file: notebooks/beyond/stacking
      - file: notebooks/beyond/leaderboard
      - file: notebooks/beyond/cusps
      - file: notebooks/beyond/layering
      - file: notebooks/beyond/wavefield
  - caption: Fractures, fluids and amplitudes
    chapters:
      - file: notebooks/fractures/orthorhombic
      - file: notebooks/fractures/three-theories
      - file: notebooks/fractures/fluids
      - file: notebooks/fractures/avo
      - file: notebooks/fractures/finding-fractures
  - caption: Dip and depth
    chapters:
      - file: notebooks/depth/dipping-reflectors
      - file: notebooks/depth/wrong-place
      - file: notebooks/depth/tilted-layers
      - file: notebooks/depth/walkaway-vsp
  - caption: Your own data
    chapters:
      - file: notebooks/your-data/rock
      - file: notebooks/your-data/lab
      - file: notebooks/your-data/log
      - file: notebooks/your-data/picks
      - file: notebooks/your-data/moveout
  - caption: Explore and run
    chapters:
      - file: book/start/explorer
      - file: book/start/gallery
      - file: book/start/install
      - file: book/start/rerun-a-figure
  - caption: Coursework
    chapters:
      - file: book/course/assignments
      - file: book/course/instructors
      - file: book/course/gradebook
      - file: book/course/new-assignment
  - caption: Reference
    chapters:
      - file: book/reference/ledger
      - file: book/reference/errata
      - file: book/reference/equations
      - file: book/reference/api
      - file: book/reference/api-data
      - file: book/reference/api-papers
      - file: book/reference/api-studies
      - file: book/reference/api-figures
      - file: book/reference/command-line
      - file: book/reference/file-formats
      - file: book/reference/speed
      - file: book/start/notation
      - file: book/reference/glossary
      - file: book/reference/bibliography
      - file: book/reference/contributing
      - file: CHANGELOG

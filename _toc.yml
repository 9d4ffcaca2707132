format: jb-book
root: index
parts:
  - caption: The textbook
    chapters:
      - file: chapters/01-monopole
      - file: chapters/02-small-loop
      - file: chapters/03-worked-examples
      - file: chapters/04-exercises
  - caption: Siwiak's HF loop
    chapters:
      - file: chapters/05-hf-loop
      - file: chapters/06-near-fields
  - caption: Fourier modes
    chapters:
      - file: chapters/07-any-size
      - file: chapters/08-staggered-loops
  - caption: Practice
    chapters:
      - file: chapters/09-ground
      - file: chapters/10-design
  - caption: Beyond the ring
    chapters:
      - file: chapters/11-any-shape
      - file: chapters/12-many-turns
      - file: chapters/13-receiving
  - caption: The laboratory
    chapters:
      - file: chapters/14-measuring
  - caption: Back matter
    chapters:
      - file: chapters/running
      - file: chapters/commands
      - file: chapters/published-answers
      - file: chapters/errata
      - file: chapters/notation
      - file: chapters/reference
      - file: chapters/assignments
      - file: chapters/for-instructors
      - file: chapters/references

format: jb-book
root: chapters/index
parts:
  - caption: The solution, up to four draws
    chapters:
      - file: chapters/solution
      - file: chapters/01-the-game
      - file: chapters/02-two-draws
      - file: chapters/03-three-draws
      - file: chapters/04-third-draw
      - file: chapters/05-second-draw
      - file: chapters/06-first-draw
      - file: chapters/07-checking
      - file: chapters/17-changing-the-game
  - caption: Beyond four draws
    chapters:
      - file: chapters/08-ranks-only
      - file: chapters/09-forgetting-the-past
      - file: chapters/10-your-own-rule
      - file: chapters/11-five-draws
      - file: chapters/12-more-draws
      - file: chapters/13-the-limit
      - file: chapters/14-the-memoryless-limit
      - file: chapters/15-remembering-a-little
      - file: chapters/16-bounding-every-rule
  - caption: Appendices
    chapters:
      - file: chapters/corrections
      - file: chapters/what-is-known
      - file: chapters/notation
      - file: chapters/library
      - file: chapters/reproducing
      - file: chapters/check-it-yourself
      - file: chapters/exercises
      - file: chapters/references
      - file: chapters/technical-notes

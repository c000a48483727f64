format: jb-book
root: chapters/index
parts:
  - caption: In short
    chapters:
      - file: chapters/solution
  - caption: Small cases
    chapters:
      - file: chapters/01-the-game
      - file: chapters/02-two-draws
      - file: chapters/03-three-draws
  - caption: Four draws
    chapters:
      - file: chapters/04-third-draw
      - file: chapters/05-second-draw
      - file: chapters/06-first-draw
      - file: chapters/07-checking
  - caption: Simpler rules
    chapters:
      - file: chapters/08-ranks-only
      - file: chapters/09-forgetting-the-past
      - file: chapters/10-your-own-rule
  - caption: Past four
    chapters:
      - file: chapters/11-five-draws
      - file: chapters/12-more-draws
      - file: chapters/13-the-limit
  - caption: Proofs about the limit
    chapters:
      - file: chapters/14-the-memoryless-limit
      - file: chapters/15-remembering-a-little
      - file: chapters/16-bounding-every-rule
  - caption: Other losses
    chapters:
      - file: chapters/17-changing-the-game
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

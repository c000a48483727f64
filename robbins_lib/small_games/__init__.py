"""For chapters 2 to 7, the heart of the book: the exact solution for up to four draws,
and its check by quadrature. Chapter 11 takes ``exact`` one step into five draws.

Read these in order, after the rules of the game in ``base/game.py``.

- ``piecewise``, ``_algebra``: exact pieces; signs, roots and integrals.
- ``exact._symbols``: the symbols of the derivation.
- ``exact._last_choice``: the last draw but one, for any n.
- ``exact._columns``: one draw after a symbolic history.
- ``exact._second_draw``: the second draw, for every first one.
- ``exact._first_draw``: the first draw, and v(n).
- ``_closed_forms``: reads off a value or a threshold for a given history.
- ``_recursion``, ``quadrature``: the same recursion in floats, as a check.

Each step takes ``losses``, what each rank costs. In Robbins' problem those are 1 to n,
and chapter 17 changes them.
"""

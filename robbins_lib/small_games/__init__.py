"""For chapters 2 to 7, the heart of the book: the exact solution for up to four draws,
and its check by quadrature. Chapter 11 takes ``exact`` one step into five draws.
"""

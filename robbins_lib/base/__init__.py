"""For every chapter: the rules of the game, checked inputs, result types and limits,
and how long work is compiled and shown. Start with ``game``.
"""

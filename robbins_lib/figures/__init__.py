"""The book's figures. Each function draws one, on ``ax`` if given, and returns the
axes. Keeping is always blue, passing orange, and each region has its own tint.
Every chapter uses them.

They look the same under any matplotlib style, and change none of your settings. Axes of
your own keep their style, and their ``font.size`` sets that of our labels. They get a
white ground if theirs is dark or clear.
"""

import lazy_loader

# A figure loads the solvers that it needs when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

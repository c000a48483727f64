"""Robbins' problem: keep one of n uniform draws, and minimise its expected rank.

>>> from robbins_lib import exact_value, threshold
>>> exact_value(2)
5/4
>>> threshold(3, [0.5])
0.5

**The core** solves up to four draws, for chapters 1 to 7. It can be read alone, in this
order.

- ``game``: the rules of the game.
- ``piecewise``, ``_algebra``: exact pieces; signs, roots and integrals.
- ``exact``: the derivation, from the last draw back to the first.
- ``quadrature``: the same recursion in floats, as an independent check.

**The later chapters** each add to it.

- 8 and 9, simpler rules: ``_ranks_only``, ``memoryless``, ``_memoryless_loss``.
- 11 and 12, more draws: ``five_draws``, ``numerical``, ``certified``. The second also
  plays the long games of 7b.
- 13, long games: ``improved``, ``duality``, ``poisson``, and ``_sampling`` to run them.
- 14 to 16, proofs about the limit: ``pace``, ``remembering``, ``counting``, ``boxes``.
  The middle two share ``_poisson_proof``.

**On top of the solvers:**

- ``_answers`` chooses one for ``value``, ``threshold`` and ``odds``.
- ``_play`` scores rules.
- ``figures``, ``show``, ``_export``, ``_latex`` and ``_cli`` present results.
- ``records`` holds our long runs; ``printed`` and ``published``, other people's work.

**Under them all,** ``_base`` checks inputs and has the types of the results. ``_jit``
compiles and runs kernels, of which the core has none.

``__init__.pyi`` lists the public names, and each loads when it is first used.
"""

# Nothing slow may be imported here: the command must be ready for Ctrl-C before numpy
# and sympy load.
from importlib.util import find_spec

import lazy_loader

__version__ = "2.0.0"

__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
# `import *` leaves out the modules, or `game` and `show` could replace a reader's own.
__all__ = [name for name in _names if not find_spec(f".{name}", __name__)]

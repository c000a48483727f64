"""What others have claimed, to compare against. No solver imports this.

Nobody working on this book has checked the proofs behind these claims.
"""

from dataclasses import dataclass
from typing import Literal

__all__ = ["CLAIMS", "SAMPLED_MEANS", "Claim"]


@dataclass(frozen=True)
class Claim:
    """Bounds on one quantity, with their digits as published.

    An estimate has the same ``lower`` and ``upper``. A missing side is ``None``.
    """

    quantity: str
    lower: str | None
    upper: str | None
    grade: Literal["proved", "numerical", "sampled", "extrapolated"]
    """What its authors offer in support."""
    method: str
    source: str
    seen: str
    """What we read: the source, or a second-hand report of it."""

    @property
    def draws(self) -> int | None:
        """The n of a claim on v(n), or ``None`` for a claim on a limit."""
        return int(self.quantity[2:-1]) if "(" in self.quantity else None

    @property
    def link(self) -> str:
        """The source in Markdown, linked to its entry in References if it has one."""
        key = _KEYS.get(self.source)
        return f"[{self.source}](references.md#source-{key})" if key else self.source

    @property
    def statement(self) -> str:
        r"""The claim in TeX.

        >>> print(CLAIMS[0].statement)
        v \geq 1.8502
        """
        if self.lower == self.upper:
            return rf"{self.quantity} \approx {self.lower}"
        if self.upper is None:
            return rf"{self.quantity} \geq {self.lower}"
        below = "" if self.lower is None else rf"{self.lower} \leq "
        return rf"{below}{self.quantity} \leq {self.upper}"


_ASSAF = "Assaf and Samuel-Cahn 1996"
_BRICE = "Brice and others 2025"
_BRUSS = "Bruss and Ferguson 1993"
_CATALOG = "10m-u 2026"
_GOLDENSHLUGER = "Goldenshluger and Malinovsky 2026"
_JIANG = "Jiang 2026"
_READ, _REPORTED, _PAPER = "read", "second-hand", "through the paper"
_PLINIUS = "through elder-plinius"

# fmt: off
# Each source's key in chapters/references.bib.
_KEYS = {
    _ASSAF: "assaf1996", _BRICE: "brice2025", _BRUSS: "bruss1993",
    _CATALOG: "catalog2026", _GOLDENSHLUGER: "goldenshluger2026", _JIANG: "jiang2026",
    "Chow and others 1964": "chow1964", "Dendievel and Swan 2016": "dendievel2016",
    "Mazzella 2026": "mazzella2026", "Meier and Sögner 2017": "meier2017",
    "mt0-svg 2026": "lean2026",
}
#: The claims: on the limits v, V and W, then on v(n) for single n.
CLAIMS = (
    Claim("v", "1.8502", None, "proved", "", _ASSAF, _REPORTED),
    Claim("v", "1.908", None, "extrapolated", "often quoted as a bound", _BRUSS,
          _REPORTED),
    Claim("v", "2.00386", None, "proved", "in Lean", "mt0-svg 2026", _READ),
    Claim("v", "2.0968", None, "proved", "directed rounding at n = 100", _JIANG, _READ),
    Claim("v", "2.2731", "2.3088", "sampled", "99.9% confidence", "Mazzella 2026",
          "through mt0-svg"),
    Claim("v", None, "2.32614", "numerical", "a rule in the Poisson game; disputed",
          "Meier and Sögner 2017", "abstract read"),
    Claim("v", None, "2.3268", "numerical", "quadratic thresholds, digits cut off",
          "Dendievel and Swan 2016", _READ),
    Claim("v", None, "2.33044", "numerical", "Meier and Sögner's rule, recomputed",
          _GOLDENSHLUGER, _PLINIUS),
    Claim("v", None, "2.3318", "numerical", "a memoryless rule", _ASSAF, _PLINIUS),
    Claim("v", None, "7/3", "proved", "simple thresholds", _BRUSS, _REPORTED),
    Claim("V", "2.29558", None, "proved", "", _ASSAF, _PAPER),
    Claim("V", "2.32659", "2.32659", "extrapolated", "", _BRUSS, _PAPER),
    Claim("W", "3.8695", "3.8695", "proved", "an infinite product",
          "Chow and others 1964", "through the paper and OEIS"),
    Claim("v(5)", "1.567794", "1.573674", "proved", "directed rounding", _JIANG, _READ),
    Claim("v(5)", "1.5707281364801", "1.5707281364801", "numerical", "no code given",
          _CATALOG, _READ),
    Claim("v(5)", "1.57128", "1.57128", "numerical", "500 cells", _BRICE,
          "through Jiang"),
    Claim("v(5)", "1.5707", "1.5707", "numerical", "", _GOLDENSHLUGER, _PLINIUS),
    Claim("v(6)", "1.625124", "1.639092", "proved", "directed rounding", _JIANG, _READ),
    Claim("v(6)", "1.6320777151", "1.6320777151", "numerical", "no code given",
          _CATALOG, _READ),
    Claim("v(10)", "1.79463", "1.79463", "numerical", "500 cells, 3 values remembered",
          _BRICE, "through Jiang"),
    Claim("v(100)", "2.0968", None, "proved", "directed rounding", _JIANG, _READ),
)
#: Jiang's mean scores: by duality below, and of a rule above. No margin is added for
#: their standard errors, which are 0.0007 to 0.0023.
SAMPLED_MEANS = tuple(
    Claim(f"v({n})", lower, upper, "sampled", "means, with no margin", _JIANG, _READ)
    for n, lower, upper in [(10, "1.7865", "1.7920"), (20, "1.9506", "1.9725"),
                            (50, "2.0873", "2.1319"), (100, "2.1406", "2.2087")]
)
# fmt: on

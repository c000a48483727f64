"""TeX as plain text, for the places where nothing typesets it."""

import re
import unicodedata
from collections.abc import Iterator

TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\s+|.", re.DOTALL)
AFTER_FRACTION = "\0"
SYMBOLS = {
    **dict.fromkeys(["le", "leq"], "≤"),
    **dict.fromkeys(["ge", "geq"], "≥"),
    **dict.fromkeys(["ne", "neq"], "≠"),
    **dict.fromkeys(["dots", "ldots", "cdots"], "…"),
    **dict.fromkeys([",", ";", " ", "quad", "qquad"], " "),
    **dict.fromkeys(["cdot", "times"], "·"),
    **{"approx": "≈", "pm": "±", "to": "→", "infty": "∞", "in": "∈", "mid": "|"},
    **{"sum": "∑", "prod": "∏", "int": "∫", "partial": "∂", "varnothing": "∅"},
    **{"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "ell": "l"},
    **{"Rightarrow": "⇒", "tilde": "~"},
    **{"{": "(", "}": ")", "%": "%", "#": "#", "_": "_", "!": ""},
}
FUNCTION = re.compile(r"min|max|inf|sup|lim|log|ln|exp|(sin|cos|tan)h?|Pr")
STYLE = re.compile(r"\w+style|left|right|[bB]igg?[lr]?|text\w*|math\w+|operatorname")
ONE_TERM = re.compile(r"√?([\d.]+|\w[₀-₉²³]*|\([^()]*\))")
SCRIPTS = {
    "_": dict(zip("0123456789+-()ijkmn", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ᵢⱼₖₘₙ", strict=True)),
    "^": dict(zip("0123456789+-()ijkmn*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱʲᵏᵐⁿ*", strict=True)),
}


def _greek(name: str) -> str:
    letter = name.removeprefix("var").replace("ambda", "amda")
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    return unicodedata.lookup(f"GREEK {case} LETTER {letter}")


def _argument(tokens: Iterator[str]) -> str:
    return _read(next(filter(str.strip, tokens), ""), tokens).strip()


def _bracketed(text: str) -> str:
    return text if ONE_TERM.fullmatch(text) else f"({text})"


def _command(name: str, tokens: Iterator[str]) -> str:
    if name in ("frac", "tfrac", "dfrac"):
        above, below = _argument(tokens), _argument(tokens)
        return f"{_bracketed(above)}/{_bracketed(below)}{AFTER_FRACTION}"
    if name == "sqrt":
        if (under := _argument(tokens)) == "[":
            raise KeyError(name)
        return "√" + _bracketed(under)
    if FUNCTION.fullmatch(name):
        return name
    if STYLE.fullmatch(name):
        return ""
    return SYMBOLS[name] if name in SYMBOLS else _greek(name)


def _read(token: str, tokens: Iterator[str]) -> str:
    if token == "{":
        return "".join(_read(t, tokens) for t in iter(lambda: next(tokens, "}"), "}"))
    if token in SCRIPTS:
        script = _argument(tokens)
        small = [SCRIPTS[token].get(sign, "") for sign in script.replace(" ", "")]
        return "".join(small) if all(small) else token + _bracketed(script)
    return _command(token[1:], tokens) if token.startswith("\\") else token


def plain(tex: str) -> str:
    """A formula in Unicode, or an ellipsis if one line cannot show it."""
    try:
        text = _read("{", iter(TOKEN.findall(tex)))
    except KeyError:
        return "…"
    # Half of x must not read as 1/2x.
    text = re.sub(rf"{AFTER_FRACTION} *(?=[\w(√])", " · ", text)
    return " ".join(text.replace(AFTER_FRACTION, "").split())

"""A figure that keeps its look: fonts and ticks are only settled when it is shown."""

from matplotlib import figure

from ._settings import styled


class Figure(figure.Figure):
    draw = styled(figure.Figure.draw)
    get_tightbbox = styled(figure.Figure.get_tightbbox)
    savefig = styled(figure.Figure.savefig)

"""Figures, drawings of structures, and slider panels."""

from neutrolab.display.bands import band
from neutrolab.display.blocks import draw_blocks
from neutrolab.display.figures import figure, literal
from neutrolab.display.graphs import draw_network
from neutrolab.display.memberships import plot_memberships
from neutrolab.display.panel import Choice, Panel, Slider
from neutrolab.display.picture import Picture
from neutrolab.display.probability import plot_probability
from neutrolab.display.scorecard import plot_scorecard
from neutrolab.display.style import COLORS, use_style
from neutrolab.display.trees import draw_fault_tree

__all__ = [
    "COLORS",
    "Choice",
    "Panel",
    "Picture",
    "Slider",
    "band",
    "draw_blocks",
    "draw_fault_tree",
    "draw_network",
    "figure",
    "literal",
    "plot_memberships",
    "plot_probability",
    "plot_scorecard",
    "use_style",
]

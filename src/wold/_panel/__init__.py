"""Input. Every function first converts the series that it is given to a `Panel`."""

from wold._panel.panel import Panel, as_panel, as_rows, as_sequel
from wold._panel.time.timeline import Dating

__all__ = ["Dating", "Panel", "as_panel", "as_rows", "as_sequel"]

"""The one way in: whatever holds series becomes a `Panel`."""

from wold._panel.panel import Panel, as_panel, as_rows, as_sequel
from wold._panel.time.timeline import Dating

__all__ = ["Dating", "Panel", "as_panel", "as_rows", "as_sequel"]

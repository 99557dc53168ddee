"""The one way in: whatever holds series becomes a `Panel`."""

from wold._panel.panel import Panel, as_panel

__all__ = ["Panel", "as_panel"]

"""What a cell holds: its kind, its number and its unit."""

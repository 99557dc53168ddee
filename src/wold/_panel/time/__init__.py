"""Time stamps, from the user's objects to a regular grid for each series.

`conversion` and `in_frames` read them as `stamps`. `inference` finds each series' `grid` among
fixed steps and the `calendars`. `reindexing` sorts the rows and fills the holes, and the `timeline`
records where each row went. `diagnosis` explains stamps that fit no grid.
"""

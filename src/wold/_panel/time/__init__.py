"""Time stamps, from the user's objects to a regular grid for each series.

`conversion` and `in_frames` read them as `stamps`. `resampling` combines rows into the periods of
`steps`, if asked. `placement` gives each series a `grid`: the one that its index's `frequencies`
declare, or the one that `inference` finds among fixed steps, the `calendars` and the `schedules` of
`openings`, if need be without `jitter`. `reindexing` sorts the rows and fills the holes, the
`timeline` records where each row went, and `remarks` tell the user. For stamps that fit no grid,
`diagnosis` gives the reason and `advice` the way out.
"""

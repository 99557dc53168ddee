"""A module for each command: its help, `add_options(parser)`, and `run(args)` giving a `Report`."""

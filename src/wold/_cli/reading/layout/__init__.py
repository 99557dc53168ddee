"""From a `Table` to a `Panel`, for series that lie in columns, in rows or in a long table."""

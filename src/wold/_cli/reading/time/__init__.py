"""Which columns of a `Table` hold the time, and the stamps that they spell."""

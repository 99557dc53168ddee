"""From delimited text to a `Table`: its encoding, separator, header, rows and footer."""

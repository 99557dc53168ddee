"""Values of arguments that the command's help lists without loading the code that takes them."""

# How `distributions.table` may compute a percentage point.
TABLE_METHODS = ("exact", "saddlepoint", "pearson", "edgeworth", "normal")

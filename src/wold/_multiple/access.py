"""What the command may know of a joint fit beyond its fields."""

from wold._multiple.var_fit import VarFit


def description_of(fit: VarFit) -> str:
    """Return a name for the model, such as "VAR(2) with a trend by least squares"."""
    return fit._title

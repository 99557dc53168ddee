"""wold's models in the form that other libraries expect, with a module for each library."""

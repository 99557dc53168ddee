"""The Cython binding to the C core, its stub and its declarations."""

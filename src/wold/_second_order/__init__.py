"""Second-order properties: correlations, the mean, prediction and spectra."""

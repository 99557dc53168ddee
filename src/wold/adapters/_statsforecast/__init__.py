"""What the models of `wold.adapters.statsforecast` share."""

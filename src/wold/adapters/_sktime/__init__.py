"""What the forecasters of `wold.adapters.sktime` share."""

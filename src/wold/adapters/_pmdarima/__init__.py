"""The parts of `wold.adapters.pmdarima`. None of them needs pmdarima."""

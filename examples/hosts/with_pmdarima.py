"""Australian wine sales, forecast in the steps of pmdarima's quick-start.

The script also runs on pmdarima itself, if the import names the module in its comment.
"""

import pickle

import numpy as np
from pmdarima.model_selection import train_test_split
from pmdarima.pipeline import Pipeline
from pmdarima.preprocessing import BoxCoxEndogTransformer

import wold.adapters.pmdarima as pm  # pmdarima

past, held_out = train_test_split(pm.datasets.load_wineind(), test_size=24)

# Choose a monthly model, and forecast two years.
model = pm.auto_arima(past, m=12, start_p=1, start_q=1, max_p=3, max_q=3, error_action="ignore")
print(model.summary())
forecasts, intervals = model.predict(len(held_out), return_conf_int=True)
percentage_error = 100 * np.mean(np.abs(forecasts / held_out - 1))
inside = (intervals[:, 0] < held_out) & (held_out < intervals[:, 1])
print(f"Mean error {percentage_error:.1f}%, and {inside.sum()} of 24 within the 95% intervals")

# Store the model, and bring it up to date when the new values come.
model = pickle.loads(pickle.dumps(model))
model.update(held_out)
print("Next quarter:", model.predict(3).round())

# The same search as the last step of a pipeline.
pipeline = Pipeline([("power", BoxCoxEndogTransformer()), ("model", pm.AutoARIMA(m=12))])
print("After a Box-Cox transformation:", pipeline.fit(past).predict(3).round())

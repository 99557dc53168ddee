"""What every layer uses: checks of arguments, errors, limits, statuses, threads and extras."""

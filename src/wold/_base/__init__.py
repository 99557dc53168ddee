"""What every layer uses: checks of arguments, limits, statuses, threads and extras."""

"""Several series analysed together, after Whittle (1953)."""

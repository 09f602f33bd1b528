"""What every layer may use, and that knows nothing of a farm's settings."""

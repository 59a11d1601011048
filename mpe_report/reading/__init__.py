"""Files to a Device: YAML with positions, tune-up tables, encodings and messages."""

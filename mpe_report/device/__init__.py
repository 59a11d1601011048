"""What the user declares: the model, quantities and their spellings, band names."""

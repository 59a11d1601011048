"""For house styles made with release 1.0 alone. Our own templates need none of this."""

"""A template for each rule."""

"""Editing YAML as text, so that every line which an edit does not touch stays as it was.

A library that loads and dumps the file keeps its comments, but indents and wraps all of it anew.
"""

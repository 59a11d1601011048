"""The editor's pages, scripts and styles."""

"""The pages in the browser: the editor and the preview."""

"""What the editor's page shows. These modules decide, and `templates/editor` words it."""

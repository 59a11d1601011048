"""Holding results against others: another revision, a printed figure, an issued PDF."""

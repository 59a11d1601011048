"""Results to documents: number formatting, HTML, PDF, Word and the workbook."""

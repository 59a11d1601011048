"""How much input is accepted."""

MEGABYTE = 1024 * 1024
YAML_BYTES = 5 * MEGABYTE
LOGO_BYTES = 5 * MEGABYTE
TABLE_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 60 * MEGABYTE
MODES = 5000
GROUPS = 1000
DEPTH = 32
# Keys and values once every alias is expanded; a long text counts once per 100 characters.
EXPANDED_NODES = 400_000
TABLE_ROWS = 2 * MODES
TABLE_COLUMNS = 200
TABLES = 500  # in one sheet or document
PAGES = 300
REPORT_BYTES = 200 * MEGABYTE  # of a PDF that is audited or verified
EXHIBIT_PAGES = 3000  # that are searched for an exhibit, whose own pages count as PAGES
PDF_TEXT_BYTES = 30 * MEGABYTE  # of its pages and fonts, unpacked
PROBLEMS = 1000

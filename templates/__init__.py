"""The templates, packaged as `mpe_report.templates`."""

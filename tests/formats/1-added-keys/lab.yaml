format: 1
name: Example Test Laboratory
footer: Reproduce this report only in full.
signatories: [{role: Approved by, name: A. Example, title: Technical manager}]

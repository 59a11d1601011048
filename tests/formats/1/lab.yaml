name: Example Test Laboratory
address: [1 Sample Road, Exampleton 00000]
logo: logo.svg
accreditation: ISO/IEC 17025 certificate 0000.00
accent_colour: "#205040"
paper: a4
footer: Reproduce this report only in full.
signatories: [{role: Approved by, title: Technical manager}]

# A lab profile. Each device file names it under `report.lab`.
name: Example Test Laboratory
address: [1 Sample Road, Exampleton 00000]
logo: lab-logo.svg
accreditation: ISO/IEC 17025 certificate 0000.00
accent_colour: "#1d3a5f"
paper: letter
footer: The results relate only to the product described. Reproduce this report only in full.
signatories:
  - {role: Prepared by, title: Test engineer}
  - {role: Approved by, title: Technical manager}

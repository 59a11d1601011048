# Only EIRP is declared, so the table has no gain columns.
device:
  name: 6 GHz access point
  model: AP-6E
  applicant: Example Networks Inc.
  fcc_id: XXX-AP6E
report:
  appendix: C
  applicant_data: EIRP including tune-up tolerance
evaluation:
  distance: 20 cm
radios:
  Wi-Fi 6E:
    modes:
      - {band: U-NII-5, eirp: 13 dBm}
      - {band: U-NII-6, eirp: 13 dBm}
      - {band: U-NII-7, eirp: 14 dBm}
      - {band: U-NII-8, eirp: 14 dBm}

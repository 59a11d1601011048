# The report shows only the worst case, as a list of values compared with the limit.
device:
  name: Wi-Fi camera
  model: CAM-24
  applicant: Example Vision Co.
  fcc_id: XXX-CAM24
report:
  numbering: 1
  layout: worst-case
  formula: field-strength
  limit_tables: both
evaluation:
  distance: 20 cm
radios:
  Wi-Fi: {band: 2412 MHz, power: 15.52 dBm, gain: 2.0 dBi}

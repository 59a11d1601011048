# Calculates the minimum distance for two countries, for general and occupational exposure.
device:
  name: Marine VHF transceiver
  model: MV-25
  applicant: Example Marine Ltd.
  fcc_id: XXX-MV25
  ic_id: 00000-MV25
report:
  applicant_data: [the rated power, the antenna gain]
evaluation:
  rules: [fcc, ised]
  exposure: [occupational, general]
  distance: minimum
  rss102_issue: 5
radios:
  VHF: {band: 156.8 MHz, power: 25 W, gain: 6 dBi}

# The report has a table for each mode, the field-strength derivation, and both limit tables.
# Each `frequency` gives a warning, because its limit is higher than the worst case at 902 MHz.
device:
  name: 900 MHz point-to-point link
  model: PL-900
  applicant: Example Links Ltd.
  fcc_id: XXX-PL900
report:
  appendix: A
  numbering: 1
  layout: per-mode
  formula: field-strength
  limit_tables: both
evaluation:
  distance: 25 cm
antennas:
  External: {type: Patch, gain: 12 dBi}
radios:
  Link:
    band: 902 ~ 928MHz
    antenna: External
    modes:
      - {name: 5 MHz channel, power: 23.64 dBm, frequency: 922 MHz}
      - {name: 10 MHz channel, power: 23.80 dBm, frequency: 912 MHz}
      - {name: 20 MHz channel, power: 23.59 dBm, frequency: 917 MHz}

# The report has a table for each radio. Here each antenna has its own transmitter.
device:
  name: 2.4 GHz video sender
  model: VS-2
  applicant: Example Media Co.
  fcc_id: XXX-VS2
report:
  layout: per-radio
  limit_tables: both
  power_source: Test report RF-0023
  notes: The powers are the upper limits of the tune-up range that the manufacturer declared.
evaluation:
  distance: 20 cm
radios:
  Antenna 1: {band: 2406-2474 MHz, power: 16.52 dBm, gain: 2.65 dBi}
  Antenna 2: {band: 2406-2474 MHz, power: 16.64 dBm, gain: 2.65 dBi}
simultaneous:
  - [Antenna 1, Antenna 2]

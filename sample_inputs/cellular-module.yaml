# A module's filing lists the highest antenna gain for each band. Its modes come from a CSV file.
device:
  name: LTE and GSM module
  model: CM-4
  applicant: Example Modules GmbH
  fcc_id: XXX-CM4
report:
  appendix: B
  max_gain_table: Cellular
evaluation:
  distance: 20 cm
radios:
  Cellular:
    gain: 3 dBi
    modes: cellular-module-tune-up.csv
  Host Wi-Fi: {band: Wi-Fi 2.4 GHz, power: 20 dBm, gain: 3 dBi}
simultaneous:
  - [Cellular, Host Wi-Fi]

# This device fails on purpose. The report gives the distance or power reduction needed to pass.
device:
  name: Outdoor wireless bridge
  model: OB-58
  applicant: Example Links Ltd.
  fcc_id: XXX-OB58
report:
  draft: true
evaluation:
  distance: 20 cm
radios:
  Backhaul:
    band: U-NII-3
    gain: [13 dBi, 13 dBi]
    mimo: uncorrelated
    modes:
      - {name: 802.11ac VHT20, power: [22 ± 1 dBm, 22 ± 1 dBm]}
      - {name: 802.11ac VHT80, power: 20 ± 1 dBm}
  Management: {band: Wi-Fi 2.4 GHz, power: 17 ± 1 dBm, gain: 3 dBi}
simultaneous: all

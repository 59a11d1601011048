format: 1
device: {name: Stored answers}
report: {lab: ../lab.yaml}
evaluation:
  markets: [us, australia, new-zealand]
  distance: 20 cm
antennas:
  whip: {gain: 3 dB, gain_unit: dBd}
radios:
  Radio:
    band: 2437 MHz
    power: 100 mW
    gain: 0 dBi
    modes:
      - name: Plain
        reported:
          general: {power_density: 0.0199 mW/cm2, min_distance: 2.82 cm, max_gain: 17.01 dBi}
          power: 20 dBm
          gain: 1.00 numeric
          eirp: 100 mW
          erp: 60.95 mW
          new-zealand: {e_field: 8.66 V/m, h_field: 0.023 A/m}
      - {name: Antenna in dBd, antenna: whip}
      - {name: Gain in dBd, gain: 0 dB, gain_unit: dBd}
      - {name: Density, power: 1 mW/MHz, bandwidth: 20 MHz}
      - {name: Correction, duty_cycle: 3 dB, duty_included: false}
      - {name: Long period, duty_cycle: 3 min / 60 min, duty_basis: window}
      - {name: Milliwatts, power: 50 MW, megawatt: false}
      - {name: Two chains, power: 3+3 dBm, plus_means: chains}
      - {name: Whole band, band: 5 GHz, whole_band: true}
      - {name: Per chain, per_chain: true, gain_per_antenna: true, chains: 3}
  Telemetry:
    band: 902-928 MHz
    power: 10 ± 2 dBm
    gain: 0 dBi
    modes:
      - {name: High, power: 20 dBm, tolerance_included: false}
simultaneous: none

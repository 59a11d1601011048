# For `mpe-report audit`: an old report's inputs, and the figures that it printed.
device:
  name: Telemetry terminal
  model: TT-8
evaluation:
  distance: 20 cm
radios:
  Cellular:
    band: 824 MHz
    erp: 28 dBm
    reported: {power_density: 0.1255 mW/cm2, limit: 0.549 mW/cm2}
  Wi-Fi:
    band: 2412 MHz
    power: 18 ± 1 dBm
    gain: 2 dBi
    reported: {power_density: 0.0250 mW/cm2, limit: 1.0 mW/cm2}
simultaneous: none

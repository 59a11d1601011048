format: 1
device: {name: Stored tables}
report: {lab: ../lab.yaml}
evaluation: {markets: us, distance: 20 cm}
radios:
  Wi-Fi:
    gain: 0 dBi
    modes:
      file: tune-up.csv
      range: A1:E5
      skip: row 4
      columns: {Plage: band MHz, D: max power dBm, Code: ignore}
      antennas_add: true
      unread_figures: ignore
  Short range:
    gain: 0 dBi
    modes:
      file: tune-up.pdf
      pages: 1
      table: 1
      technology: [Bluetooth, Zigbee]
      one_radio: false
  Cellular:
    gain: 0 dBi
    modes: {file: tune-up.pdf, technology: LTE}
simultaneous: all

# The keys that came with version 0.2.0, each with a value that is not its default.
bridge: {id: loft, effects_dir: effects}
mqtt:
  host: 192.0.2.1
  port: 9001
  client_id: loft-pi
  transport: websockets
  websocket_path: /ws
  tls: {server_name: broker.example}
supplies:
  - id: main
    name: Under the stairs
    max_current_ma: 6000
    relay: {gpio: 17, active_low: true, on_delay: 0.5, off_delay: 30}
  - {id: spare}
strips:
  - id: ring
    chip: SK6812-RGBW
    length: 60
    output: {type: ws281x, gpio: 21}
    color_order: WGRB
    skip: 1
    offset: 15
    reverse: true
    mirror: true
    supply: spare
    die_ma: 9
    white_ma: 14
    volts: 12
    white_kelvin: 3000
    check_bus: false
    realtime: {protocol: e131, universe: 3, universe_size: 512, start_address: 511, channels: 4}
  - id: wall
    chip: N0M70S10IC
    outputs:
      - {type: spi, device: /dev/spidev0.0, length: 128}
      - {type: spi, device: /dev/spidev4.0, length: 128, skip: 1, reverse: true}
    matrix:
      width: 32
      height: 8
      start: bottom_right
      direction: columns
      serpentine: true
      panels: {across: 2, down: 1}
    font: /usr/share/fonts/X11/misc/5x7.pcf.gz
    span_segments: false
    supply: main
    segments:
      - {id: wall_icon, x: 2, y: 1, width: 8, height: 6, reverse: true}
  - id: stairs
    chip: N0M68S99IC
    outputs:
      - {type: spi, device: /dev/spidev3.0, length: 10}
      - {type: ws281x, gpio: 12, length: 20}
  - id: bar
    chip: APA102
    outputs:
      - {type: spi, device: /dev/spidev5.0, speed_hz: 1000000, length: 10}
      - {type: simulated, length: 5}
  - {id: star, chip: WS2812B, output: simulated, map: ledmap.json}
  - {id: sign, chip: WS2815, output: simulated, matrix: {width: 2, height: 2, gaps: gaps.json}}

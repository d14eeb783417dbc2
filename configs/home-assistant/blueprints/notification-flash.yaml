blueprint:
  name: Pixelbridge notification flash
  description: >-
    Blinks in a color when something happens, such as a ring at the door. Each light then shows
    what it showed before, and one that was off stays off.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    when:
      name: When
      selector:
        trigger:
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter: {integration: pixelbridge, domain: light}
    color:
      name: Color
      default: [0, 80, 255]
      selector:
        color_rgb:
    blinks:
      name: Blinks
      description: One a second.
      default: 3
      selector:
        number: {min: 1, max: 30}

triggers: !input when

actions:
  # The bridge draws the blinks over the light and changes none of its state, so there is no
  # snapshot to take, and none that could catch an earlier flash.
  - action: pixelbridge.flash
    target: {entity_id: !input lights}
    data:
      duration: !input blinks
      rgb_color: !input color
    continue_on_error: true
  - alias: Let this flash end before the next begins
    delay:
      seconds: !input blinks

mode: queued
max: 5
max_exceeded: silent

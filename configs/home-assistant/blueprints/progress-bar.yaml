blueprint:
  name: Pixelbridge progress bar
  description: >-
    Fills a strip or a segment as a sensor rises: a battery, a 3D print, a washing machine.
    The bar is empty while the sensor has no number.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sensor:
      name: Sensor
      selector:
        entity:
          filter: {domain: [sensor, number, input_number, counter]}
    light:
      name: Light
      selector:
        entity:
          filter: {integration: pixelbridge, domain: light}
    empty:
      name: Empty at
      description: For a countdown, make this the higher of the two values.
      default: 0
      selector:
        number: {mode: box, step: any}
    full:
      name: Full at
      default: 100
      selector:
        number: {mode: box, step: any}
    color:
      name: Color
      default: [0, 255, 60]
      selector:
        color_rgb:
    turn_on:
      name: Turn the light on
      description: Otherwise a light that is off stays off when the value changes.
      default: true
      selector:
        boolean:

variables:
  sensor: !input sensor
  light: !input light
  empty: !input empty
  full: !input full
  turn_on: !input turn_on

triggers:
  - trigger: state
    entity_id: !input sensor
    to: ~
  - alias: Catch up when the bridge is back
    trigger: state
    entity_id: !input light
    from: unavailable
  - trigger: homeassistant
    event: start

conditions:
  - "{{ has_value(light) }}"

actions:
  - variables:
      intensity: >-
        {% set value = states(sensor) | float if is_number(states(sensor)) else empty %}
        {% set share = (value - empty) / (full - empty) if full != empty else int(value > full) %}
        {{ (255 * share) | clamp(0, 255) | round | int }}
      # After a restart a sensor comes back with the value that it had, which is no news.
      is_new: >-
        {{ trigger.platform is none or (
          trigger.get('entity_id') == sensor and is_number(states(sensor))
          and (trigger.from_state is none or is_number(trigger.from_state.state))) }}
  - if: "{{ (turn_on and is_new) or is_state(light, 'on') }}"
    then:
      - action: pixelbridge.set_effect
        target: {entity_id: !input light}
        data:
          effect: progress
          intensity: "{{ intensity }}"
          speed: 0
          palette: default
          rgb_color: !input color
    else:
      - alias: Keep the bar true for when the light is turned on
        action: pixelbridge.set_effect
        target: {entity_id: !input light}
        data:
          intensity: "{{ intensity }}"

mode: restart

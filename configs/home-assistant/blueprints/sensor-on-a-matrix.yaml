blueprint:
  name: Pixelbridge sensor on a matrix
  description: >-
    Keeps a sensor's value on a matrix while that is on and shows nothing else. It never turns the
    matrix on, and leaves effects, the clock, pictures and other texts alone.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sensor:
      name: Sensor
      selector:
        entity:
    light:
      name: Matrix
      description: A matrix of 7 rows or more, or such a rectangle of one.
      selector:
        entity:
          filter: {integration: pixelbridge, domain: light}
    label:
      name: Label
      description: Stands before the value. Give one to a sensor whose value is a word.
      default: ""
      selector:
        text:
    decimals:
      name: Decimal places
      default: 1
      selector:
        number: {min: 0, max: 4, mode: box}
    show_unit:
      name: Show the unit
      default: true
      selector:
        boolean:
    no_value:
      name: While the sensor has no value
      default: "--"
      selector:
        text:

variables:
  sensor: !input sensor
  light: !input light
  label: !input label
  decimals: !input decimals
  show_unit: !input show_unit
  no_value: !input no_value

triggers:
  - trigger: state
    entity_id: !input sensor
    to: ~
  - trigger: state
    entity_id: !input light
    to: "on"
  - alias: Its text was cleared
    trigger: state
    entity_id: !input light
    attribute: text
    to: ""
  - trigger: state
    entity_id: !input light
    attribute: effect
    to: [text, "off"]
  - trigger: homeassistant
    event: start

conditions:
  # Running the actions by hand skips this, and so takes the matrix over.
  - alias: The matrix shows a plain color, no text, or one of this automation's
    condition: template
    value_template: >-
      {% set text = state_attr(light, 'text') %}
      {% set before = trigger.from_state if trigger.get('entity_id') == sensor else none %}
      {% set unit = (show_unit and state_attr(sensor, 'unit_of_measurement')) or '' %}
      {% set old_unit = (show_unit and before and before.attributes.get('unit_of_measurement')) or unit %}
      {% set start = label | trim %}
      {% set value = (text or '').removeprefix(start) | trim %}
      {% set after_number = value | regex_replace('^-?[0-9]+([.][0-9]+)? ?', '') %}
      {# A sensor may change its unit, from W to kW or from °C to °F. #}
      {% set is_kin = unit and 0 < after_number | length <= unit | length + 1
        and (after_number[-1] == unit[-1] or after_number[0] == unit[0] == '°') %}
      {% set is_reading = after_number != value and (after_number in [unit, old_unit] or is_kin) %}
      {% set is_word = has_value(sensor) and not is_number(states(sensor))
        and not state_attr(sensor, 'unit_of_measurement') %}
      {% set was_shown = value == no_value | trim or (before and value == before.state) %}
      {{ is_state_attr(light, 'effect', 'off') or text == ''
        or (text is string and text.startswith(start) and (is_reading or is_word or was_shown)) }}

actions:
  - variables:
      # As a mapping, or Home Assistant would read a text such as 21.50 as a number.
      wanted: >-
        {% set value = states(sensor) %}
        {% set unit = (show_unit and state_attr(sensor, 'unit_of_measurement')) or '' %}
        {% if is_number(value) %}
          {# The factor takes halves away from zero. #}
          {% set number = (value | float * 1.000000000001) | round(decimals | int) + 0 %}
          {% set value = '%.*f' % (decimals | int, number) ~ ('' if unit[:1] in '°%' else ' ') ~ unit %}
        {% elif not has_value(sensor) or value | lower in ['nan', 'inf', '-inf'] %}
          {% set value = no_value %}
        {% endif %}
        {% set look = {'palette': 'default'} if is_state_attr(light, 'effect', 'off') else {} %}
        {{ dict(look, text=(label | trim ~ ' ' ~ value) | trim) }}
  - condition: template
    value_template: "{{ is_state(light, 'on') and state_attr(light, 'text') != wanted.text }}"
  - action: pixelbridge.show_text
    target: {entity_id: !input light}
    data: "{{ wanted }}"

mode: restart

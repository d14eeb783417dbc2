set_current_gain:
  target: &our_lights
    entity:
      - integration: pixelbridge
        domain: light
      - integration: group
        domain: light
  fields:
    gain: &level
      example: 8
      selector:
        number:
          min: 0
          max: 31
    red: *level
    green: *level
    blue: *level

set_sleep_mode:
  target: *our_lights
  fields:
    sleep_mode:
      required: true
      selector:
        boolean:

set_pixels:
  target: *our_lights
  fields:
    pixels:
      required: true
      example: "[[255, 0, 0], [0, 255, 0], [0, 0, 255]]"
      selector:
        object:
    brightness: &brightness
      selector:
        number:
          min: 1
          max: 255
    transition: &transition
      selector:
        number:
          min: 0
          max: 6553
          step: 0.1
          mode: box
          unit_of_measurement: s

set_effect:
  target: *our_lights
  fields:
    effect: &effect
      example: rainbow
      selector:
        state:
          attribute: effect
    palette: &palette
      example: ocean
      selector:
        select:
          translation_key: palette
          mode: dropdown
          custom_value: true
          options:
            - default
            - color
            - aurora
            - autumn
            - berry
            - candy
            - citrus
            - coral
            - dawn
            - desert
            - festive
            - fire
            - flame
            - forest
            - halloween
            - holly
            - ice
            - lava
            - lavender
            - meadow
            - neon
            - ocean
            - pastel
            - rainbow
            - sakura
            - sunset
    speed: &byte
      selector:
        number:
          min: 0
          max: 255
    intensity: *byte
    rgb_color: &color
      example: "[255, 80, 0]"
      selector:
        color_rgb:
    brightness: *brightness
    transition: *transition
    transition_style:
      selector:
        select:
          translation_key: transition_style
          mode: dropdown
          options: [fade, wipe, wipe_back, center, dissolve]

flash:
  target: *our_lights
  fields:
    duration:
      default: 3
      selector:
        number:
          min: 1
          max: 600
          mode: box
          unit_of_measurement: s
    rgb_color: *color

show_text:
  target: *our_lights
  fields:
    text:
      required: true
      example: 21.5°C
      selector: &text
        text:
          multiline: true
    rgb_color: *color
    color_temp_kelvin: &kelvin
      selector:
        color_temp:
          unit: kelvin
          min: 1000
          max: 10000
    palette: *palette
    speed: *byte
    brightness: *brightness
    transition: *transition

show_image:
  target: *our_lights
  fields:
    media: &media
      example: media-source://media_source/local/cat.gif
      selector:
        media:
          accept: [image/*]
    source: &source
      example: camera.front_door
      selector:
        entity:
          filter:
            domain: [camera, image]
    speed: *byte
    brightness: *brightness
    transition: *transition

notify:
  target: *our_lights
  fields:
    duration:
      example: 5
      selector:
        number:
          min: 0.1
          max: 3600
          step: 0.1
          mode: box
          unit_of_measurement: s
    text:
      example: Someone is at the door
      selector: *text
    media: *media
    source: *source
    rgb_color: *color
    color_temp_kelvin: *kelvin
    brightness: *brightness
    effect: *effect
    palette: *palette
    speed: *byte
    intensity: *byte

dismiss:
  target: *our_lights

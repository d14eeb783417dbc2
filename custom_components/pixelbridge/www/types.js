/**
 * The parts of Home Assistant's frontend that the card uses, and what the integration sends it.
 *
 * @typedef {import("home-assistant-js-websocket").HassEntity} Entity
 * @typedef {import("home-assistant-js-websocket").Connection} Connection
 *
 * @typedef {object} Hass
 * @property {Connection} connection
 * @property {boolean} connected
 * @property {{state: string}} config
 * @property {Record<string, Entity>} states
 * @property {Record<string, {platform?: string}>} entities
 * @property {{language: string}} locale
 * @property {(key: string) => string} localize Empty for a key that has no translation.
 * @property {(entity: Entity, attribute: string, value?: unknown) => string} formatEntityAttributeValue
 * @property {(domain: string, service: string, data: object, target: object, notify: boolean) => Promise<unknown>} callService
 *
 * @typedef {object} Config
 * @property {string} entity
 * @property {string} name
 * @property {string[]} hide
 * @property {boolean | undefined} compact Undefined leaves it to the screen's width.
 *
 * @typedef {object} Segment
 * @property {string} entity_id
 * @property {number} start
 * @property {number} length
 * @property {number} [x] With y, width and height, its rectangle on a matrix.
 * @property {number} [y]
 * @property {number} [width]
 * @property {number} [height]
 *
 * @typedef {object} Grid
 * @property {number} width
 * @property {number} height
 * @property {string | null} holes Base64: a set bit for each cell with no LED, row by row from the
 *   top left, and from each byte's highest bit.
 *
 * @typedef {object} Setting The values that it takes: a number's range, or a choice's names.
 * @property {number} [min]
 * @property {number} [max]
 * @property {string[]} [names]
 *
 * @typedef {object} Layout
 * @property {number} length
 * @property {Grid} [grid] Only on a matrix or a map.
 * @property {boolean} is_segment
 * @property {number | null} max_current_ma
 * @property {Segment[]} segments
 * @property {Record<string, string>} entities The light's other entities, by their role.
 * @property {Record<string, Setting>} settings Its palette, speed, intensity and gains, by the same
 *   roles. They are here even while their entities are disabled, unless the user did that.
 *
 * @typedef {object} Preview
 * @property {string} rgb Six hex digits for each sample.
 * @property {number} [width] With height, the samples' rows on a matrix or a map.
 * @property {number} [height]
 * @property {number} current_ma
 * @property {boolean} [limited] Absent from a bridge up to 0.2.0.
 *
 * @typedef {object} Look What a part of the light shows or, while it is off, would show.
 * @property {string | null} entity_id A segment's light, if the user may see it.
 * @property {boolean} on
 * @property {number} brightness From 1 to 255.
 * @property {[number, number, number]} color
 * @property {[hue: number, saturation: number]} hs
 * @property {number | null} kelvin
 * @property {number[] | null} rgbw The four dies, where they were set directly.
 * @property {number[] | null} dies Those, or about how the bridge shares the colour among them.
 * @property {number[] | null} gain
 * @property {boolean} uses_color False under a painting, or an effect that ignores the colour.
 * @property {boolean} uses_speed False while text, the clock or a picture stands still.
 * @property {string} effect
 * @property {string} palette
 * @property {number} speed
 * @property {number} intensity
 * @property {boolean} painted
 * @property {string | null} text The last that it was sent.
 *
 * @typedef {{layout: Layout | null} | {preview: Preview} | {looks: Record<string, Look | null>}} FeedEvent
 *   Looks come by the part's id, and only as they change. Null takes a part away.
 *
 * @typedef {Pick<View, "layout" | "parts" | "preview">} Feed What the events have told so far.
 *
 * @typedef {object} View All that the card shows.
 * @property {Hass} hass
 * @property {Config} config
 * @property {Entity | undefined} light Absent unless the entity is a Pixelbridge light.
 * @property {boolean} available
 * @property {boolean} streaming
 * @property {"full" | "folded" | "unfolded"} form The last two are the compact form's.
 * @property {Layout | null} layout
 * @property {Preview | null} preview
 * @property {Look[]} parts
 * @property {Look[]} showing The parts that are lit or, if none is, all of them.
 * @property {(role: string) => Entity | undefined} sibling
 *
 * @typedef {object} Action
 * @property {Entity} entity
 * @property {string} service
 * @property {string} [domain] The service's, if it is not the entity's own.
 * @property {object} [data]
 *
 * @typedef {(actionOf: () => Action | undefined) => Promise<boolean>} Perform Asks for the action
 *   when its turn comes, and tells whether it was taken. Never rejects: it shows the refusal.
 *
 * @typedef {object} Part A piece of the card.
 * @property {HTMLElement} element
 * @property {(view: View) => void} update
 */

export {};

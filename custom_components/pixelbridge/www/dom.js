/** Builds elements. Strings become text nodes, so no name is ever read as markup. */

/**
 * @template {string} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 * @returns {Tag extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[Tag] : HTMLElement}
 */
export function create(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return /** @type {never} */ (element);
}

/** @param {string} name */
export function icon(name) {
  return create("ha-icon", { icon: `mdi:${name}`, "aria-hidden": "true" });
}

/**
 * Leaves equal text alone, or screen readers would announce it again.
 * @param {HTMLElement} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * The control that has the focus is only marked as disabled. A browser would take the focus from
 * it, and the next keys would go to Home Assistant's shortcuts.
 * @param {HTMLElement & {disabled: boolean}} control
 * @param {boolean} enabled
 */
export function setEnabled(control, enabled) {
  const root = /** @type {Partial<ShadowRoot>} */ (control.getRootNode());
  control.ariaDisabled = enabled ? null : "true";
  control.disabled = !enabled && root.activeElement !== control;
}

/**
 * Opens Home Assistant's own dialog for an entity.
 * @param {HTMLElement} source
 * @param {string} entityId
 */
export function showMoreInfo(source, entityId) {
  const event = { bubbles: true, composed: true, detail: { entityId } };
  source.dispatchEvent(new CustomEvent("hass-more-info", event));
}

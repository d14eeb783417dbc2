/** A light's palette, speed, intensity and gain, which need no entities of their own. */

/** @import { Action, Setting, View } from "./types.js" */

/**
 * @param {View} view
 * @param {string} role
 * @returns {(Setting & {action: (value: string | number) => Action}) | undefined}
 */
export function settingOf({ light, layout }, role) {
  const setting = layout?.settings[role];
  if (!light || !setting) return undefined;
  const service = role.startsWith("gain") ? "set_current_gain" : "set_effect";
  const field = role.replace("gain_", "");
  return {
    ...setting,
    action: (value) => ({
      entity: light,
      domain: "pixelbridge",
      service,
      data: { [field]: value },
    }),
  };
}

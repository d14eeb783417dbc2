/** Sends the card's actions one at a time, in the order in which the user made them. */

/** @import { Action, Perform } from "./types.js" */

/** Every action is a row in the recorder, so a dragged slider makes five a second at most. */
export const ACTION_GAP_MS = 200;

/**
 * @param {(action: Action) => Promise<boolean>} call Never rejects.
 * @returns {Perform}
 */
export function inTurn(call) {
  let last = Promise.resolve(true);
  return (actionOf) =>
    (last = last.then(async () => {
      const action = actionOf();
      if (!action) return true;
      const gap = new Promise((done) => setTimeout(done, ACTION_GAP_MS));
      return call(action).finally(() => gap);
    }));
}

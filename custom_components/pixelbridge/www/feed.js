/** The subscription to a light's layout, looks and previews. */

/** @import { Connection, Feed, FeedEvent, Look } from "./types.js" */

const RETRY_MS = 2000;

/**
 * Follows a light until the returned function is called or the connection drops. The connection's
 * own resubscribing is not used: it gives up if Home Assistant is back before the integration is.
 * @param {Connection} connection
 * @param {string} entityId
 * @param {(news: Partial<Feed>) => void} onNews
 * @returns {() => void}
 */
export function follow(connection, entityId, onNews) {
  let wanted = true;
  let release = () => {};

  /** @type {Map<string, Look>} */
  const parts = new Map();

  /** @param {FeedEvent} event */
  function receive(event) {
    // The last layout stays through a reload, so that the dashboard does not jump.
    if (!wanted || ("layout" in event && !event.layout)) return;
    if (!("looks" in event)) return onNews(event);
    for (const [id, look] of Object.entries(event.looks)) {
      if (look) parts.set(id, look);
      else parts.delete(id);
    }
    onNews({ parts: [...parts.values()] });
  }

  async function subscribe() {
    try {
      const unsubscribe = await connection.subscribeMessage(
        receive,
        { type: "pixelbridge/subscribe", entity_id: entityId, looks: true },
        { resubscribe: false },
      );
      // This fails only if the connection has gone, which ends the subscription as well.
      release = () => unsubscribe().catch(() => {});
    } catch {
      const timer = setTimeout(subscribe, RETRY_MS);
      release = () => clearTimeout(timer);
    }
    if (!wanted) release();
  }

  subscribe();
  return () => {
    wanted = false;
    release();
  };
}

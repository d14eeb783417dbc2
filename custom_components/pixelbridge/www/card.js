/** The card's element: it holds the parts together, and watches the light while it is seen. */

import { inTurn } from "./actions.js";
import { checkConfig, configForm, masonryRows, stubConfig } from "./config.js";
import { createControls } from "./controls.js";
import { create } from "./dom.js";
import { follow } from "./feed.js";
import { createHeader } from "./header.js";
import { oneColorOf } from "./looks.js";
import { createMeter } from "./meter.js";
import { createNotices } from "./notices.js";
import { STAGE_STYLES } from "./stage-styles.js";
import { createStage } from "./stage.js";
import { CARD_STYLES } from "./styles.js";
import { sourcesOf, viewOf } from "./view.js";
import { WIDGET_STYLES } from "./widget-styles.js";

/** @import { Config, Feed, Hass, View } from "./types.js" */

/** Paler colours would not show on a light theme. */
const LEAST_ACCENT_SATURATION = 15;
const PHONE = matchMedia("(max-width: 600px)");
/** @type {Feed} */
const NOTHING_HEARD = { layout: null, parts: [], preview: null };

export class PixelbridgeCard extends HTMLElement {
  static getConfigForm = configForm;
  static getStubConfig = stubConfig;

  /** @type {Hass | undefined} */
  #hass;
  #config = checkConfig({});
  /** @type {Feed} */
  #feed = NOTHING_HEARD;
  #unfolded = false;
  #available = false;
  /** @type {unknown[]} */
  #shownSources = [];
  /** @type {unknown} */
  #shownPreview;
  /** @type {(() => void) | undefined} */
  #unfollow;

  #perform = inTurn(async ({ entity: { entity_id }, domain, service, data = {} }) => {
    // Home Assistant would pass over the light and report success. A notice already says why.
    if (!this.#available) return false;
    domain ??= entity_id.slice(0, entity_id.indexOf("."));
    const answer = this.#hass?.callService(domain, service, data, { entity_id }, false);
    return this.#notices.report(`${entity_id} ${service} ${Object.keys(data)}`, answer);
  });

  #notices = createNotices();
  #stage = createStage(this.#perform);
  #meter = createMeter();
  #parts = [
    createHeader(this.#perform),
    this.#stage,
    this.#notices,
    createControls(this.#perform, () => {
      this.#unfolded = !this.#unfolded;
      this.#update();
    }),
    this.#meter,
  ];
  #body = create("div", { class: "body", role: "group", "aria-labelledby": "name" });

  constructor() {
    super();
    this.#body.append(...this.#parts.map((part) => part.element));
    this.attachShadow({ mode: "open" }).append(
      create("style", {}, CARD_STYLES, STAGE_STYLES, WIDGET_STYLES),
      create("ha-card", {}, this.#body),
    );
  }

  /** @param {Partial<Config>} options */
  setConfig(options) {
    const config = checkConfig(options);
    if (config.entity !== this.#config.entity) {
      this.#stopFollowing();
      this.#feed = NOTHING_HEARD;
    }
    this.#config = config;
    this.#update();
  }

  /** @param {Hass} hass */
  set hass(hass) {
    this.#hass = hass;
    this.#update();
  }

  getCardSize() {
    return masonryRows(this.#config, this.#form);
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto" };
  }

  connectedCallback() {
    document.addEventListener("visibilitychange", this.#update);
    PHONE.addEventListener("change", this.#update);
    this.#update();
  }

  disconnectedCallback() {
    document.removeEventListener("visibilitychange", this.#update);
    PHONE.removeEventListener("change", this.#update);
    this.#stopFollowing();
  }

  /** @returns {View["form"]} */
  get #form() {
    if (!(this.#config.compact ?? PHONE.matches)) return "full";
    return this.#unfolded ? "unfolded" : "folded";
  }

  #update = () => {
    if (!this.#hass) return;
    const view = viewOf(this.#hass, this.#config, this.#form, this.#feed);
    this.#available = view.available;
    if (view.light && view.hass.connected && this.isConnected && !document.hidden) {
      this.#unfollow ??= follow(view.hass.connection, view.config.entity, this.#receive);
    } else {
      this.#stopFollowing();
    }

    const sources = sourcesOf(view);
    const hasNews = sources.some((source, index) => source !== this.#shownSources[index]);
    if (hasNews) {
      this.#shownSources = sources;
      const { style, classList } = this.#body;
      style.setProperty("--accent", accentOf(view));
      classList.toggle("off", view.available && view.light?.state === "off");
      classList.toggle("compact", view.form !== "full");
      classList.toggle("folded", view.form === "folded");
      for (const part of this.#parts) part.update(view);
    }
    if (hasNews || view.preview !== this.#shownPreview) {
      this.#shownPreview = view.preview;
      this.#stage.showPreview(view);
      this.#meter.update(view);
    }
  };

  /** @param {Partial<Feed>} news */
  #receive = (news) => {
    this.#feed = { ...this.#feed, ...news };
    // A command to a strip changes all of its segments, whose events arrive together.
    queueMicrotask(this.#update);
  };

  #stopFollowing() {
    if (!this.#unfollow) return;
    this.#unfollow();
    this.#unfollow = undefined;
    this.#receive({ preview: null });
  }
}

/** @param {View} view */
function accentOf({ available, showing }) {
  if (!available) return "var(--state-inactive-color, #9e9e9e)";
  const [hue, saturation = 0] = oneColorOf(showing)?.hs ?? [];
  if (saturation < LEAST_ACCENT_SATURATION) return "var(--state-light-active-color, #ffc107)";
  return `hsl(${hue} 90% 56%)`;
}

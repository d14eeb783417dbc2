/** The card's frame, header, notices and meter. Colours come from the theme. */

export const CARD_STYLES = `
  :host { display: block; height: 100%; }
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }
  ha-card { height: 100%; }
  ha-icon { display: flex; flex: none; }
  button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
  :disabled, [aria-disabled] { cursor: default; }
  :focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  /* The browser does not know that Home Assistant's top bar, with its tabs, covers the page. */
  button, input, select { scroll-margin-top: calc(2 * var(--header-height, 56px) + 24px); }

  .body {
    --radius: 12px;
    --well: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
    container-type: inline-size;
    padding: 12px;
    color: var(--primary-text-color);
    font-size: 14px;
    line-height: 20px;
  }
  .line { display: flex; align-items: center; gap: 6px; white-space: nowrap; }
  .caption, .name, .summary { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .reading { margin-inline-start: auto; font-variant-numeric: tabular-nums; }

  .header, .switches { display: flex; align-items: center; gap: 8px; }
  .header { flex-wrap: wrap; }
  .title {
    display: flex; flex: 1 1 88px; align-items: center; gap: 12px; min-width: 0;
    border-radius: var(--radius); text-align: start;
  }
  .words { display: flex; flex-direction: column; min-width: 0; }
  .name { font-size: 16px; font-weight: 500; line-height: 22px; }
  /* A segment's name comes last, after its strip's, so it must not be cut off. */
  .name.whole { white-space: normal; overflow-wrap: anywhere; }
  .summary { color: var(--secondary-text-color); font-size: 13px; line-height: 18px; }
  .badge, .switch {
    display: grid; flex: none; place-items: center; width: 42px; height: 42px; border-radius: 50%;
    transition: background-color 0.2s, color 0.2s;
  }
  .badge {
    background: color-mix(in srgb, var(--accent) 18%, transparent);
    color: color-mix(in srgb, var(--accent) 85%, var(--primary-text-color));
  }
  .switch { --mdc-icon-size: 22px; background: var(--well); color: var(--secondary-text-color); }
  .off .power { box-shadow: inset 0 0 0 2px color-mix(in srgb, var(--accent) 70%, transparent); }
  .off .badge { --accent: var(--state-inactive-color, #9e9e9e); }
  .switch[aria-disabled] { opacity: 0.45; }
  .switch[aria-checked="true"] {
    background: var(--primary-color); color: var(--text-primary-color, #fff);
  }

  .notice {
    --mdc-icon-size: 20px;
    display: flex; gap: 10px; margin: 8px 0 0; padding: 10px 12px; border-radius: var(--radius);
    background: color-mix(in srgb, var(--tone) 14%, transparent);
    font-size: 13px; overflow-wrap: anywhere;
  }
  .notice ha-icon { color: var(--tone); }
  .info { --tone: var(--info-color, #039be5); }
  .warning { --tone: var(--warning-color, #ffa600); }
  .error { --tone: var(--error-color, #db4437); }

  .meter {
    --mdc-icon-size: 16px;
    --tone: var(--success-color, #43a047);
    margin-top: 8px; padding: 10px 0 2px; border-top: 1px solid var(--divider-color);
    color: var(--secondary-text-color); font-size: 12px;
  }
  .meter.limiting { --tone: var(--warning-color, #ffa600); }
  .meter .line { flex-wrap: wrap; gap: 0 4px; }
  .meter .reading { color: var(--primary-text-color); font-weight: 500; }
  .tag {
    margin-inline-start: 4px; padding: 0 8px; border-radius: 10px; color: var(--primary-text-color);
    background: color-mix(in srgb, var(--tone) 24%, transparent);
  }
  .bar { height: 6px; margin-top: 6px; overflow: hidden; border-radius: 3px; background: var(--well); }
  .bar::before {
    content: ""; display: block; width: var(--fill); height: 100%; border-radius: 3px;
    background: var(--tone);
  }

  .compact .badge { display: none; }
  .compact .title { padding-inline-start: 4px; }
  @container (max-width: 340px) { .badge { display: none; } }
  @media (hover: hover) {
    .switch:enabled:hover { filter: brightness(0.94); }
  }
`;

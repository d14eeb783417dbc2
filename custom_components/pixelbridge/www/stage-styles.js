/** The stage is dark in every theme: light does not show on white. */

export const STAGE_STYLES = `
  .stage {
    --line: 92px;
    --tallest: 260px;
    --chip: 34px;
    --many-colors: conic-gradient(#f55, #fd4, #5e6, #4df, #86f, #f55);
    margin-top: 12px; padding: 0 14px; overflow: hidden; isolation: isolate; direction: ltr;
    border-radius: var(--radius); background: #0b0c10; color-scheme: dark;
    box-shadow: inset 0 0 0 1px #ffffff0f;
  }
  .compact .stage { --line: 60px; margin-top: 10px; }
  .folded .stage { --tallest: 150px; }
  .strip { position: relative; height: var(--line); }
  canvas { position: absolute; top: 50%; left: 0; width: 100%; transform: translateY(-50%); }
  .wash { height: 56px; filter: blur(22px); opacity: 0.5; }
  .halo { height: 18px; filter: blur(6px); opacity: 0.5; }
  .leds { height: 20px; }
  .joined { clip-path: inset(3px 0 round 7px); }

  .outlines { position: absolute; inset: calc(50% + 18px) 0 auto; height: 5px; }
  .outlines div { position: absolute; inset: var(--y) auto auto var(--x); }
  .outlines div { width: var(--width); height: var(--height); color: #ffffff66; }
  .outlines div::before {
    content: ""; position: absolute; inset: 0 min(2px, 15%);
    border: 1px solid; border-top: 0; border-radius: 0 0 4px 4px;
  }
  .outlines .pointed { color: #fff; }
  .outlines .pointed::before { background: #fff; }

  .grid .strip {
    width: min(100%, var(--tallest) * var(--ratio)); height: auto; min-height: 2px;
    aspect-ratio: var(--ratio); margin: 14px auto;
  }
  .grid canvas { height: 100%; }
  .grid .wash { opacity: 0.3; }
  .grid .halo { opacity: 0.25; }
  .grid .outlines { inset: 0; height: auto; }
  .grid .outlines div::before { inset: -0.5px; border: 1px solid; border-radius: 3px; }
  .grid .outlines .pointed::before { background: #ffffff26; }

  .segments { position: relative; height: 46px; margin-top: calc(16px - var(--line) / 2); }
  .segments button {
    position: absolute; left: var(--x); width: var(--width); height: 42px; padding: 8px 2px 0;
    display: flex; align-items: center; justify-content: center; gap: 5px;
    border-radius: 8px; outline-offset: -2px; color: #ffffff99; font-size: 12px;
    -webkit-user-select: none; user-select: none; -webkit-touch-callout: none;
  }
  .segments [aria-pressed="true"] { color: #fff; }
  .segments span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  /* A ring in the colour that would come back, filled while the segment is on. */
  .segments i {
    flex: none; width: 10px; height: 10px; border-radius: 50%; background: var(--dot);
  }
  .segments [aria-pressed="false"] i {
    mask: radial-gradient(circle, transparent 3px, #000 3.5px); opacity: 0.7;
  }

  /* Half a row or column shows, as a sign that there is more. */
  .listed {
    display: flex; flex-wrap: wrap; gap: 4px;
    height: auto; max-height: calc(4.5 * (var(--chip) + 4px)); overflow: auto;
    margin: calc(32px - var(--line) / 2) -6px 8px; scrollbar-width: thin;
  }
  .grid .listed { margin-top: 0; }
  .folded .listed {
    flex-wrap: nowrap; margin-inline: -14px; padding-inline: 8px; scroll-padding: 12px;
    mask: linear-gradient(to left, transparent, #000 12px);
  }
  .listed button {
    position: static; flex: 1 0 auto; justify-content: start; width: auto; height: auto;
    min-width: 21.5%; max-width: 100%; min-height: var(--chip); padding: 0 8px;
    background: #ffffff0a;
  }
  .listed span { white-space: normal; overflow-wrap: anywhere; text-align: start; }
  .listed [aria-pressed="true"] { background: #ffffff1f; }
  @media (hover: hover) { .segments button:enabled:hover { color: #fff; } }
`;

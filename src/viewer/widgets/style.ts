/**
 * The widgets' style. It goes into a constructed style sheet, which a content security policy lets
 * through, in a shadow root, which the page's own rules for buttons do not reach.
 */
export const WIDGET_STYLE = `
:host {
  position: absolute;
  inset: 0;
  z-index: 1;
  pointer-events: none;
  direction: ltr;
  color: var(--farplane-color, #f2f5fa);
  font: 500 11px/1 system-ui, sans-serif;
  -webkit-user-select: none;
  user-select: none;
  --size: 32px;
  --accent: var(--farplane-accent, #5ab0ff);
}
[part~=buttons] {
  position: absolute;
  inset: 10px 10px 26px auto;
  display: flex;
  flex-flow: column wrap-reverse;
  align-content: flex-start;
  gap: 8px;
}
[part~=group], [part~=scale] {
  background: var(--farplane-background, rgb(20 26 37 / 86%));
  box-shadow: 0 0 0 1px rgb(255 255 255 / 16%), 0 2px 8px rgb(0 0 0 / 28%);
}
[part~=group] {
  display: grid;
  border-radius: 9px;
  pointer-events: auto;
}
[part~=group]:has([part~=compass]) {
  border-radius: 50%;
}
button {
  all: unset;
  display: grid;
  place-items: center;
  width: var(--size);
  height: var(--size);
  border-radius: inherit;
  cursor: pointer;
  touch-action: manipulation;
  -webkit-tap-highlight-color: transparent;
}
button[aria-pressed=true] {
  color: var(--accent);
  background: color-mix(in srgb, currentColor 20%, transparent);
}
button:active {
  background: color-mix(in srgb, currentColor 26%, transparent);
}
button:focus-visible {
  z-index: 1;
  outline: 2px solid var(--accent);
  box-shadow: 0 0 0 3.5px #0b1018;
}
svg {
  width: 62.5%;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}
[part~=compass] svg {
  width: 75%;
  stroke-width: 1;
  fill: currentColor;
}
[part~=compass] path:first-child {
  color: #ff6b5e;
}
[part~=scale] {
  position: absolute;
  left: 10px;
  bottom: calc(10px + var(--lift, 0px));
  padding: 5px 8px 6px;
  border-radius: 7px;
  white-space: nowrap;
  text-align: center;
  font-variant-numeric: tabular-nums;
}
[part~=bar] {
  box-sizing: border-box;
  height: 5px;
  margin: 1px auto 0;
  border: solid;
  border-width: 0 1px 1px;
}
@media (hover: hover) {
  button:hover:not(:active) {
    background: color-mix(in srgb, currentColor 15%, transparent);
  }
}
@media (pointer: coarse) {
  :host {
    --size: 44px;
  }
}
@media (forced-colors: active) {
  [part~=group], [part~=scale] {
    background: Canvas;
    outline: 1px solid CanvasText;
  }
  button, button[aria-pressed] {
    forced-color-adjust: none;
    color: ButtonText;
    --accent: Highlight;
  }
  button[aria-pressed=true], button[aria-pressed=true]:hover:not(:active) {
    color: HighlightText;
    background: Highlight;
  }
  button:focus-visible {
    outline-offset: 2px;
    box-shadow: 0 0 0 5px Canvas;
  }
  [part~=compass] path {
    color: inherit !important;
  }
  [part~=compass] path:last-child {
    fill: none;
  }
}
@media print {
  [part~=buttons] {
    display: none;
  }
}
`;

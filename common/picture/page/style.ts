import { FONTS, type Theme } from "../theme.ts";

export function styleOf({ name, canvas, panel, text, muted, border, hover, accent }: Theme): string {
  return `
:root { color-scheme: ${name}; }
body { display: flex; height: 100dvh; margin: 0; background: ${canvas}; color: ${text}; font: 13px/1.5 ${FONTS.text}; }
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
main { position: relative; flex: 1; min-width: 0; min-height: 0; overflow: hidden; }
main > svg { display: block; width: 100%; height: 100%; cursor: grab; touch-action: none; user-select: none; }
[data-shape] { cursor: pointer; outline: none; }
[data-shape]:focus-visible > path:first-child, .chosen > path:first-child { stroke: ${accent}; stroke-width: 3; }
header, nav { position: absolute; left: 12px; border: 1px solid ${border}; border-radius: 8px; background: ${panel}; }
header { top: 12px; margin-right: 12px; padding: 4px 12px; color: ${muted}; pointer-events: none; }
h1 { display: inline; margin-right: 8px; color: ${text}; font-size: inherit; }
nav { bottom: 12px; display: flex; }
nav button, #close { width: 36px; height: 32px; border-radius: 7px; }
nav button:hover, #close:hover { background: ${hover}; }
aside { position: relative; width: min(640px, 42vw); overflow: auto; border-left: 1px solid ${border}; background: ${panel}; }
#close { position: absolute; top: 10px; right: 8px; font-size: 18px; }
section { padding: 14px 18px; }
h2 { margin: 0 32px 0 0; font-size: 16px; overflow-wrap: anywhere; }
section p { margin: 0 0 12px; color: ${muted}; }
section button { color: ${accent}; text-align: start; }
section button:hover { text-decoration: underline; }
ul { margin: 0; padding-left: 18px; }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 2; }
code { font: 12.5px/1.55 ${FONTS.code}; }
@media (max-width: 700px) {
  body { flex-direction: column; }
  aside { width: auto; height: 45%; border-left: 0; border-top: 1px solid ${border}; }
}
`;
}

/** The global values, in Node or in a program of Shapewright's, that a name in camel case could hide. */
export const GLOBAL_NAMES: ReadonlySet<string> = new Set(
  `atob btoa clearImmediate clearInterval clearTimeout console crypto decodeURI decodeURIComponent encodeURI
  encodeURIComponent escape fetch global globalThis isFinite isNaN localStorage navigator observeWorkflows parseFloat
  parseInt performance process queueMicrotask require sessionStorage setImmediate setInterval setTimeout
  structuredClone unescape`.split(/\s+/),
);

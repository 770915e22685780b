import { importsOf } from "./imports.mjs";

/** @typedef {Map<string, import("./imports.mjs").Import[]>} Graph */
/** @typedef {{ name: string, height: number }} Place */

/** @param {string} file */
function isTestCode(file) {
  return /\.test\.tsx?$|\/testing\//.test(file);
}

/**
 * Where a path stands on a ladder, by the longest name that covers it.
 * @param {string[][]} rungs
 * @param {string} path
 * @returns {Place | undefined}
 */
function placeOn(rungs, path) {
  const places = rungs.flatMap((names, height) => names.map((name) => ({ name, height })));
  return places
    .filter(({ name }) => name === "." || `${path}/`.startsWith(`${name}/`))
    .sort((a, b) => b.name.length - a.name.length)[0];
}

/**
 * @param {Graph} graph
 * @param {string} folder With its closing slash; empty for the project's root.
 * @param {string[][]} rungs
 * @returns {Generator<string>}
 */
function* ladderFaults(graph, folder, rungs) {
  for (const [file, imports] of graph) {
    if (!file.startsWith(folder)) continue;
    const from = placeOn(rungs, file.slice(folder.length));
    if (!from) {
      yield `${file}:1: is on no rung. Move it, or list its folder in the table.`;
      continue;
    }
    for (const { target, line } of imports) {
      const to = target.startsWith(folder) ? placeOn(rungs, target.slice(folder.length)) : undefined;
      if (!to || to.name === from.name || to.height < from.height) continue;
      const where = to.height > from.height ? "above" : "beside";
      yield `${file}:${line}: imports ${target}, but ${folder}${to.name} is ${where} ${folder}${from.name}.`;
    }
  }
}

/**
 * One fault for each import that closes a circle, with the way round.
 * @param {Graph} graph
 * @param {string} folder
 * @returns {Generator<string>}
 */
function* circleFaults(graph, folder) {
  /** @type {Set<string>} */
  const finished = new Set();
  /**
   * @param {string} file
   * @param {{ file: string, line: number }[]} trail The imports that led here.
   * @returns {Generator<string>}
   */
  function* visit(file, trail) {
    if (finished.has(file) || !file.startsWith(folder)) return;
    for (const { target, line } of graph.get(file) ?? []) {
      const longer = [...trail, { file, line }];
      const start = longer.findIndex((step) => step.file === target);
      if (start < 0) yield* visit(target, longer);
      else {
        const way = longer.slice(start).map((step) => `\n    ${step.file}:${step.line}`);
        yield `${file}:${line}: imports ${target}, which closes a circle:${way.join("")}`;
      }
    }
    finished.add(file);
  }
  for (const file of graph.keys()) yield* visit(file, []);
}

/**
 * What is wrong with the imports of these sources. Each fault starts with its file and line.
 * @param {Record<string, string>} sources Texts by their paths from the project's root.
 * @param {string[][]} top
 * @param {Record<string, string[][]>} ladders
 * @returns {string[]}
 */
export function layerFaults(sources, top, ladders) {
  const product = Object.entries(sources).filter(([file]) => !isTestCode(file));
  /** @type {Graph} */
  const graph = new Map(product.map(([file, text]) => [file, importsOf(file, text)]));
  const faults = [...ladderFaults(graph, "", top)];
  for (const [folder, rungs] of Object.entries(ladders))
    if (rungs.length > 0)
      faults.push(...ladderFaults(graph, `${folder}/`, rungs), ...circleFaults(graph, `${folder}/`));
  for (const [file, imports] of graph)
    for (const { target, line } of imports)
      if (isTestCode(target)) faults.push(`${file}:${line}: imports ${target}, which is for tests alone.`);
  return faults;
}

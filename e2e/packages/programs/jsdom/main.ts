import { JSDOM } from "jsdom";
import { pagePath } from "./site/paths.js";

const { window } = await JSDOM.fromFile(pagePath, { runScripts: "dangerously" });
const heading = window.document.querySelector("h1");
console.log(heading?.textContent, heading && window.getComputedStyle(heading).display);

// Remakes icons/ from renderer/public/icon.svg. The results are committed, so packaging needs no tool to convert them.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { root } from "./setup.mjs";
import { findChromium } from "./test-browser.mjs";

const ICO_SIZES = [16, 24, 32, 48, 64, 256];
const ICNS_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic13: 256, ic09: 512, ic14: 512, ic10: 1024 };
/** Icons in the Dock leave this much of each side empty. */
const MAC_MARGIN = 0.1;

const svg = readFileSync(join(root, "renderer/public/icon.svg"), "base64");
const browser = await chromium.launch({ executablePath: await findChromium() });
const page = await browser.newPage();

/** @param {number} size */
async function png(size, margin = 0) {
  const url = await page.evaluate(
    async ({ svg, size, inset }) => {
      const image = Object.assign(new Image(), { src: `data:image/svg+xml;base64,${svg}` });
      await image.decode();
      const canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
      canvas.getContext("2d")?.drawImage(image, inset, inset, size - 2 * inset, size - 2 * inset);
      return canvas.toDataURL();
    },
    { svg, size, inset: Math.round(size * margin) },
  );
  return Buffer.from(url.split(",")[1] ?? "", "base64");
}

async function ico() {
  const images = await Promise.all(ICO_SIZES.map((size) => png(size)));
  const directory = Buffer.alloc(6 + 16 * images.length);
  directory.set([0, 0, 1, 0, images.length]);
  let offset = directory.length;
  for (const [index, { length }] of images.entries()) {
    const entry = directory.subarray(6 + 16 * index);
    // Width and height, where 0 stands for 256; no palette; one plane; 32 bits a pixel.
    const side = (ICO_SIZES[index] ?? 0) % 256;
    entry.set([side, side, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += length;
  }
  return Buffer.concat([directory, ...images]);
}

/**
 * @param {string} type
 * @param {Buffer} content
 */
function icnsBlock(type, content) {
  const block = Buffer.concat([Buffer.from(type), Buffer.alloc(4), content]);
  block.writeUInt32BE(block.length, 4);
  return block;
}

async function icns() {
  const blocks = Object.entries(ICNS_SIZES).map(async ([type, size]) => icnsBlock(type, await png(size, MAC_MARGIN)));
  return icnsBlock("icns", Buffer.concat(await Promise.all(blocks)));
}

writeFileSync(join(root, "icons/icon.png"), await png(512));
writeFileSync(join(root, "icons/icon.ico"), await ico());
writeFileSync(join(root, "icons/icon.icns"), await icns());
await browser.close();

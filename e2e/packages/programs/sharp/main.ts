import { fileURLToPath } from "node:url";
import sharp from "sharp";

const logo = sharp(fileURLToPath(new URL("./logo.svg", import.meta.url)));
const { format, width, height } = await sharp(await logo.resize(16).webp().toBuffer()).metadata();
console.log(format, width, height);

import { createCanvas, loadImage } from "@napi-rs/canvas";

const canvas = createCanvas(20, 10);
const pen = canvas.getContext("2d");
pen.fillStyle = "#ff8000";
pen.fillRect(0, 0, 10, 10);
const image = await loadImage(await canvas.encode("png"));
console.log(image.width, image.height, pen.getImageData(5, 5, 1, 1).data.join());

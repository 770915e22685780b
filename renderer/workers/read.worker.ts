import { readDiagram } from "../../common/diagram/read.ts";

addEventListener("message", ({ data }: MessageEvent<string>) => postMessage(readDiagram(data)));

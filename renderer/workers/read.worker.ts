import { readDiagram } from "../../common/format/read.ts";

addEventListener("message", ({ data }: MessageEvent<string>) => postMessage(readDiagram(data)));

import { findInCode } from "../../common/diagram/edit/search.ts";

addEventListener("message", ({ data }: MessageEvent<Parameters<typeof findInCode>>) =>
  postMessage(findInCode(...data)),
);

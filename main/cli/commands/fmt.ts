import { rewrite } from "../rewrite.ts";

export default function fmt(file: string): Promise<number> {
  return rewrite(file, async (diagram) => diagram);
}

import { readdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Sample } from "../../common/protocol/api.ts";
import { samplesFolder } from "../platform/install-paths.ts";

/** From the simplest on; any other sample follows these. */
const ORDER = [
  "hello",
  "simple-server",
  "server-assembly",
  "server-workflow",
  "workflow-assembly",
  "semantic-server",
  "speak-receptor",
  "npm-package",
  "csv-deliveries",
  "sql-service",
  "order-pipeline",
  "order-service",
  "sales-report",
  "map-reduce",
  "review-loop",
  "outliers",
  "telemetry",
  "support-triage",
  "agent",
  "support-agent",
  "csharp",
];

/** The samples, each described by the comment that it opens with. */
export async function listSamples(): Promise<Sample[]> {
  const files = (await readdir(samplesFolder)).filter((file) => file.endsWith(".shapes")).sort();
  const samples = await Promise.all(
    files.map(async (file) => {
      const path = join(samplesFolder, file);
      return {
        name: basename(file, ".shapes"),
        path,
        description: /^# (.*)/.exec(await readFile(path, "utf8"))?.[1] ?? "",
      };
    }),
  );
  const rank = ({ name }: Sample): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);
  return samples.sort((a, b) => rank(a) - rank(b));
}

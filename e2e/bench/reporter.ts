import { cpus } from "node:os";
import type { Reporter, TestCase, TestResult } from "@playwright/test/reporter";

/** Prints the rows that the benchmarks report, as one Markdown table. */
export default class TableReporter implements Reporter {
  onBegin() {
    console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
    console.log("| Work | Shapewright | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|");
  }

  onStdOut(text: string | Buffer) {
    process.stdout.write(text);
  }

  onError({ message }: { message?: string }) {
    console.error(message);
  }

  onTestEnd({ title }: TestCase, { errors }: TestResult) {
    for (const { stack, message } of errors) console.error(`${title} failed: ${stack ?? message}`);
  }

  printsToStdio() {
    return true;
  }
}

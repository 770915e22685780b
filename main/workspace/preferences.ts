import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Preferences, preferencesSchema } from "../../common/protocol/preferences.ts";
import { writeWhole } from "./diagram-file.ts";

export class PreferenceFile {
  private readonly path: string;
  private values: Preferences;

  constructor(home: string) {
    mkdirSync(home, { recursive: true });
    this.path = join(home, "preferences.json");
    try {
      this.values = preferencesSchema.parse(JSON.parse(readFileSync(this.path, "utf8")));
    } catch {
      this.values = preferencesSchema.parse({});
    }
  }

  get current(): Preferences {
    return this.values;
  }

  save(changes: Partial<Preferences>): Promise<void> {
    this.values = preferencesSchema.parse({ ...this.values, ...changes });
    return writeWhole(this.path, JSON.stringify(this.values, null, 2));
  }
}

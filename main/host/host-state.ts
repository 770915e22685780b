import type { FileRequest, NativeMenu } from "../../common/protocol/api.ts";
import type { Copy } from "../compiler/reuse/paste-review.ts";
import type { PreferenceFile } from "../workspace/preferences.ts";
import type { RecoveryFolder } from "../workspace/recovery.ts";

/** What only a desktop shell can do. */
export interface Shell {
  chooseFile?(request: FileRequest): Promise<string | null>;
  setMenus(menus: readonly NativeMenu[]): void;
}

export interface HostState {
  readonly home: string;
  /** Where file dialogs start. */
  readonly folder: string;
  readonly preferences: PreferenceFile;
  readonly recovery: RecoveryFolder;
  /** Files that wait for a window. */
  readonly files: string[];
  readonly shell?: Shell;
  lastCopy?: Copy;
}

import type { MenuItemConstructorOptions } from "electron";
import type { NativeMenu } from "../../common/protocol/api.ts";

export interface MenuActions {
  runCommand(id: string): void;
  /** Sends one of Cocoa's editing actions to the text that has the focus. */
  editText(action: string): void;
}

/** On macOS the clipboard's keys work only through these roles. They reach the canvas as clipboard events. */
const ROLES: Readonly<Record<string, MenuItemConstructorOptions["role"]>> = {
  "edit.cut": "cut",
  "edit.copy": "copy",
  "edit.paste": "paste",
};

/** The page takes these keys where they mean the diagram, so one that gets as far as the menu was typed in text. */
const TEXT_KEYS: Readonly<Record<string, { accelerator: string; action: string }>> = {
  "edit.undo": { accelerator: "Command+Z", action: "undo:" },
  "edit.redo": { accelerator: "Shift+Command+Z", action: "redo:" },
  "edit.selectAll": { accelerator: "Command+A", action: "selectAll:" },
};

function itemOf(id: string, label: string, { runCommand, editText }: MenuActions): MenuItemConstructorOptions {
  const [role, key] = [ROLES[id], TEXT_KEYS[id]];
  if (role) return { role };
  return {
    label,
    ...(key && { accelerator: key.accelerator }),
    click: (_item, _window, event) => (key && event.triggeredByAccelerator ? editText(key.action) : runCommand(id)),
  };
}

/** The menu bar of macOS, the only system that has one outside the window. */
export function macMenus(menus: readonly NativeMenu[], actions: MenuActions): MenuItemConstructorOptions[] {
  const own = menus.map(({ title: label, groups }) => ({
    label,
    submenu: groups
      .flatMap((group) => [{ type: "separator" as const }, ...group.map(({ id, title }) => itemOf(id, title, actions))])
      .slice(1),
  }));
  return [{ role: "appMenu" }, ...own, { role: "windowMenu" }];
}

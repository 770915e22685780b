import type { JSX } from "preact";
import { inFull, isMcpServer, type ListedTool, type UsedTool } from "../../../common/kinds/llm/tools.ts";
import { SwitchField, TextField } from "../../controls/fields.tsx";

interface Props {
  readonly tools: readonly ListedTool[];
  onChange(tools: ListedTool[] | undefined): void;
}

/** Gives each typed text its entry. An entry keeps its options while its text is being retyped. */
function retyped<Key extends string, Entry extends Record<Key, string>>(
  key: Key,
  texts: readonly string[],
  old: readonly Entry[],
): Entry[] {
  const left = [...old];
  const same = texts.map((text) => {
    const index = left.findIndex((entry) => entry[key] === text);
    return index < 0 ? undefined : left.splice(index, 1)[0];
  });
  return texts.map((text, index) => same[index] ?? ({ ...left.shift(), [key]: text } as Entry));
}

function shortest({ use, ...options }: UsedTool): ListedTool {
  const given = Object.entries(options).filter(([, value]) => value);
  return given.length > 0 ? { use, ...Object.fromEntries(given) } : use;
}

/** A model step's functions and MCP servers. */
export function ToolFields({ tools, onChange }: Props): JSX.Element {
  const servers = tools.filter(isMcpServer);
  const used = tools.flatMap((tool) => (isMcpServer(tool) ? [] : inFull(tool)));
  const change = (functions: readonly UsedTool[], others = servers): undefined => {
    const all = [...functions.map(shortest), ...others];
    onChange(all.length > 0 ? all : undefined);
  };
  const linesOf = (typed: string): string[] => typed.split("\n").flatMap((line) => line.trim() || []);
  return (
    <>
      <TextField
        label="Tools"
        code
        multiline
        placeholder="functions"
        value={used.map(({ use }) => use).join(", ")}
        onInput={(typed) => change(retyped("use", typed.match(/[^\s,]+/g) ?? [], used))}
      />
      {used.map((tool, index) => (
        <SwitchField
          key={index}
          label={`Confirm ${tool.use}`}
          value={tool.confirm ?? false}
          onChange={(confirm) => change(used.with(index, { ...tool, confirm }))}
        />
      ))}
      <TextField
        label="MCP servers"
        code
        multiline
        placeholder="a command"
        value={servers.map(({ mcp }) => mcp).join("\n")}
        onInput={(typed) => change(used, retyped("mcp", linesOf(typed), servers))}
      />
    </>
  );
}

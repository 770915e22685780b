// What the real services refuse, for the scripted server to refuse too. Each rule names where it was read.

interface Body {
  readonly model?: string;
  readonly messages?: readonly { readonly role: string }[];
  readonly tools?: readonly { readonly name?: string; readonly function?: { readonly name: string } }[];
  readonly reasoning_effort?: string;
  readonly response_format?: unknown;
}

export function refusalOf(path: string, body: Body): { status: number; message: string } | undefined {
  const { model = "", messages, tools, reasoning_effort: effort } = body;
  // developers.openai.com/api/docs/deprecations
  if (/^gpt-5(-mini|-nano)?$/.test(model)) return { status: 404, message: `The model ${model} has been shut down.` };
  // github.com/openai/openai-openapi/issues/541, and github.com/laurent22/joplin/pull/16451 for the default effort.
  if (path.endsWith("/chat/completions") && /^gpt-(5\.6|6)/.test(model) && tools && effort !== "none")
    return { status: 400, message: `Function tools are not supported for ${model} here. Use /v1/responses.` };
  // As on Bedrock: github.com/anthropics/anthropic-sdk-typescript/issues/622
  if (path.endsWith("/messages") && messages?.[0]?.role !== "user")
    return { status: 400, message: "The first message must be the user's." };
  // OpenAI: github.com/openai/codex/issues/8174. Anthropic, with the length: github.com/inngest/agent-kit/pull/108
  const refused = tools
    ?.map((tool) => tool.function?.name ?? tool.name)
    .find((name) => name && !/^[\w-]{1,64}$/.test(name));
  if (refused) return { status: 400, message: `The tool name ${refused} does not match the pattern.` };
  return undefined;
}

/** Ollama holds the model to a response format, so it calls no tool: github.com/ollama/ollama/issues/13750 */
export function skipsTools({ model = "", tools, response_format: format }: Body): boolean {
  return model.startsWith("llama") && tools !== undefined && format !== undefined;
}

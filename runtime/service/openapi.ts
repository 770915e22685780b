// The service's routes as an OpenAPI 3.1 document, from the schemas that its validators are made of.
import { ANSWER_SCHEMA } from "./run-routes.ts";
import { isRecord } from "./scalars.ts";
import type { Entry, Schema, ServedWorkflow, ServiceDescription, ServiceOptions, TriggerOutline } from "./types.ts";

const TEXT = { type: "string" };
const named = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: Schema): Schema => ({ content: { "application/json": { schema } } });
const list = (items: Schema): Schema => ({ type: "array", items });
const record = (properties: Schema, ...required: string[]): Schema => ({ type: "object", properties, required });
const problem = (description: string): Schema => ({ description, ...json(record({ error: named("Fault") }, "error")) });

const STATUS = { type: "string", enum: ["running", "waiting", "succeeded", "failed", "cancelled"] };
const APPROVALS = list(
  record(
    {
      id: { type: "number" },
      step: TEXT,
      message: TEXT,
      wants: { ...TEXT, enum: ["text", "choice"] },
      choices: list(TEXT),
      tool: record({ name: TEXT, input: {} }, "name", "input"),
    },
    "id",
    "step",
    "message",
  ),
);
const OWN_SCHEMAS = {
  Fault: record({ code: TEXT, message: TEXT, field: TEXT, step: TEXT, label: TEXT, name: TEXT }, "code", "message"),
  Run: record(
    {
      id: TEXT,
      workflow: TEXT,
      trigger: TEXT,
      status: STATUS,
      packet: {},
      error: named("Fault"),
      approvals: APPROVALS,
    },
    "id",
    "status",
    "approvals",
  ),
};

/** Without what only the validators read. A field that a type lacks is dropped and not refused, so none is forbidden. */
function published(schema: Schema, owner: string): Schema {
  const within = (part: unknown): unknown =>
    Array.isArray(part) ? part.map(within) : isRecord(part) ? published(part, owner) : undefined;
  const { $defs: _, $ref, tsType, properties, items, prefixItems, anyOf, additionalProperties, ...rest } = schema;
  return {
    ...rest,
    ...(typeof $ref === "string" && named(`${owner}.${$ref.split("/").at(-1)}`)),
    ...(tsType !== undefined && tsType !== "Date" && { "x-typescript-type": tsType }),
    properties: isRecord(properties)
      ? Object.fromEntries(Object.entries(properties).map(([name, field]) => [name, within(field)]))
      : undefined,
    items: within(items),
    prefixItems: within(prefixItems),
    anyOf: within(anyOf),
    additionalProperties: within(additionalProperties),
  };
}

function unique(wanted: string, taken: Set<string>): string {
  const plain = wanted.replace(/[^\w-]/g, "_");
  let name = plain;
  for (let count = 2; taken.has(name); count++) name = `${plain}${count}`;
  taken.add(name);
  return name;
}

function responses(packet: Schema | undefined, { longRuns }: ServiceOptions): Schema {
  const accepted = {
    description: "The run goes on: the request preferred respond-async, or the run waits for an approval.",
    headers: { Location: { description: "Where the run is.", schema: TEXT } },
    ...json(record({ id: TEXT, status: STATUS }, "id", "status")),
  };
  return {
    ...(packet
      ? { 200: { description: "The final packet.", ...json(packet) } }
      : { default: { description: "What the trigger's code answers." } }),
    ...(longRuns !== false && { 202: accepted }),
    400: problem("The request does not fit the packet's type."),
    429: problem("Too many runs are in flight."),
    500: problem("A step failed."),
  };
}

/** The parameters and the body of a trigger's requests. */
function inputOf(
  { method, path }: TriggerOutline & { kind: "http" },
  entry: Entry | undefined,
  packet: Schema,
): Schema {
  const inPath = path.split("/").flatMap((part) => (part.startsWith(":") ? part.slice(1) : []));
  const { properties, required = [] } = entry?.toPacket ? ({} as Schema) : packet;
  const fields = new Map(Object.entries(isRecord(properties) ? properties : {}));
  const parameters: Schema[] = inPath.map((name) => ({
    name,
    in: "path",
    required: true,
    schema: fields.get(name) ?? TEXT,
  }));
  const others = [...fields].filter(([name]) => !inPath.includes(name));
  const needed = (required as string[]).filter((name) => !inPath.includes(name));
  if (method === "GET" || method === "DELETE") {
    for (const [name, schema] of others) {
      const value = (schema as Schema).type === "object" ? json(schema as Schema) : { schema };
      parameters.push({ name, in: "query", required: needed.includes(name), ...value });
    }
    return { parameters };
  }
  if (entry?.toPacket)
    return { parameters, requestBody: { description: "Read by the trigger's code.", content: { "*/*": {} } } };
  const body = properties ? { ...packet, properties: Object.fromEntries(others), required: needed } : packet;
  return { parameters, requestBody: { required: !properties || needed.length > 0, ...json(body) } };
}

function runPaths(): Record<string, Schema> {
  const parameters = [{ name: "id", in: "path", required: true, schema: TEXT }];
  const responses = { 200: { description: "The run.", ...json(named("Run")) }, 404: problem("There is no such run.") };
  const requestBody = { required: true, ...json(ANSWER_SCHEMA) };
  return {
    "/runs/{id}": {
      get: { operationId: "getRun", summary: "Look at a run", parameters, responses },
      delete: { operationId: "cancelRun", summary: "Cancel a run", parameters, responses },
    },
    "/runs/{id}/answer": {
      post: { operationId: "answerRun", summary: "Answer an approval", parameters, requestBody, responses },
    },
  };
}

export function openApiOf({ title, workflows }: ServiceDescription, options: ServiceOptions, base: string): Schema {
  const schemas: Record<string, unknown> = { ...OWN_SCHEMAS };
  const paths: Record<string, Schema> = {};
  const [schemaNames, operations] = [
    new Set(Object.keys(schemas)),
    new Set(["health", "getRun", "cancelRun", "answerRun"]),
  ];
  // OpenAPI takes two paths that differ only in the names of their parameters for one.
  const spellings = new Map<string, string>();
  const add = ({ name, schema, code, triggers }: ServedWorkflow): void => {
    const owner = unique(`${name}Packet`, schemaNames);
    const packet = published(schema, owner);
    schemas[owner] = packet;
    for (const [inner, part] of Object.entries((schema.$defs ?? {}) as Record<string, Schema>))
      schemas[`${owner}.${inner}`] = published(part, owner);
    for (const trigger of triggers) {
      if (trigger.kind !== "http") continue;
      const entry = code.triggers?.[trigger.id];
      const pattern = trigger.path.replace(/\/:[^/]+/g, "/:");
      const spelling = spellings.get(pattern) ?? trigger.path;
      spellings.set(pattern, spelling);
      const input = inputOf(trigger, entry, packet);
      const names = spelling
        .split("/:")
        .slice(1)
        .map((part) => part.split("/")[0]);
      const parameters = (input.parameters as Schema[]).map((one, index) => ({
        ...one,
        name: names[index] ?? one.name,
      }));
      const path = spelling.replace(/\/:([^/]+)/g, "/{$1}");
      const operation = {
        operationId: unique(trigger.id, operations),
        summary: trigger.label,
        ...input,
        parameters,
        responses: responses(entry?.toResponse ? undefined : named(owner), options),
        ...(options.token && trigger.public && { security: [] }),
      };
      paths[path] = { ...paths[path], [trigger.method.toLowerCase()]: operation };
    }
    paths[`/workflows/${encodeURIComponent(name)}`] = {
      post: {
        operationId: unique(name, operations),
        summary: `Run ${name}`,
        requestBody: { required: true, ...json(named(owner)) },
        responses: responses(named(owner), options),
      },
    };
  };
  workflows.forEach(add);
  const isUp = {
    200: { description: "It is.", ...json(record({ ok: { type: "boolean" }, workflows: list(TEXT) }, "ok")) },
  };
  const health = {
    get: { operationId: "health", summary: "Whether the service is up", security: [], responses: isUp },
  };
  return {
    openapi: "3.1.0",
    info: { title, version: "1" },
    servers: [{ url: base || "/" }],
    security: options.token ? [{ token: [] }] : [],
    paths: { ...paths, ...(options.longRuns !== false && runPaths()), "/health": health },
    components: { schemas, ...(options.token && { securitySchemes: { token: { type: "http", scheme: "bearer" } } }) },
  };
}

/** A command or a tool call asks for something that cannot be meant. */
export class UsageError extends Error {}

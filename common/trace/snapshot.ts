// A service writes odd values as a trace does, so the code is part of the runtime.
export * from "../../runtime/snapshot.ts";

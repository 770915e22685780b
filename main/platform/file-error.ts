import { messageOf } from "../../common/base/text.ts";

/** A fault with a file, worded for the user: shown without a stack trace. */
export class FileError extends Error {
  readonly line: number | undefined;
  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "it is read-only, or you lack permission",
  EPERM: "it is read-only, or you lack permission",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "your disk quota is used up",
  EFBIG: "the file would be larger than this system allows",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of that path is not a folder",
  EEXIST: "something else has that name",
  EBUSY: "another program is using it",
  ENAMETOOLONG: "the name is too long",
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function describeFileError(error: unknown): string {
  return CAUSES[errorCode(error) ?? ""] ?? messageOf(error);
}

/** A file of a linked assembly. */
export interface Member {
  readonly path: string;
  /** Its path from the diagram's folder, or else from the one that holds all members. */
  readonly name: string;
  readonly assembly: string;
}

export interface MemberImport {
  readonly from: Member;
  readonly to: Member;
  readonly line: number;
  readonly column: number;
}

/** The files of one linked assembly with their imports, or the imports behind one arrow. */
export interface LinkedContents {
  readonly files: readonly Member[];
  readonly imports: readonly MemberImport[];
}

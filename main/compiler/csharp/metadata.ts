// Reads what a .NET library offers and needs from its metadata tables (ECMA-335, partition II), without running it.

export interface LibraryFacts {
  /** The names of its public types, by namespace. */
  readonly types: ReadonlyMap<string, readonly string[]>;
  /** The assemblies that it references. */
  readonly needs: readonly string[];
}

/** A width in bytes, an index into a heap, or an index into one of some tables, with so many bits to say which. */
type Column = 2 | 4 | "text" | "guid" | "blob" | { readonly tables: readonly number[]; readonly bits: number };

const row = (table: number): Column => ({ tables: [table], bits: 0 });
const coded = (bits: number, ...tables: number[]): Column => ({ tables, bits });
const TYPE = coded(2, 2, 1, 27);
const METHOD = coded(1, 6, 10);
const ATTRIBUTED = coded(5, 6, 4, 1, 2, 8, 9, 10, 0, 14, 23, 20, 17, 26, 27, 32, 35, 38, 39, 40, 42, 44, 43);
const [TYPE_DEF, ASSEMBLY_REF] = [2, 35];

/** The tables lie end to end, so all those before `ASSEMBLY_REF` must be measured. */
const TABLES: readonly (readonly Column[])[] = [
  /* Module */ [2, "text", "guid", "guid", "guid"],
  /* TypeRef */ [coded(2, 0, 26, 35, 1), "text", "text"],
  /* TypeDef */ [4, "text", "text", TYPE, row(4), row(6)],
  /* FieldPtr */ [row(4)],
  /* Field */ [2, "text", "blob"],
  /* MethodPtr */ [row(6)],
  /* MethodDef */ [4, 2, 2, "text", "blob", row(8)],
  /* ParamPtr */ [row(8)],
  /* Param */ [2, 2, "text"],
  /* InterfaceImpl */ [row(2), TYPE],
  /* MemberRef */ [coded(3, 2, 1, 26, 6, 27), "text", "blob"],
  /* Constant */ [2, coded(2, 4, 8, 23), "blob"],
  /* CustomAttribute */ [ATTRIBUTED, coded(3, 6, 10), "blob"],
  /* FieldMarshal */ [coded(1, 4, 8), "blob"],
  /* DeclSecurity */ [2, coded(2, 2, 6, 32), "blob"],
  /* ClassLayout */ [2, 4, row(2)],
  /* FieldLayout */ [4, row(4)],
  /* StandAloneSig */ ["blob"],
  /* EventMap */ [row(2), row(20)],
  /* EventPtr */ [row(20)],
  /* Event */ [2, "text", TYPE],
  /* PropertyMap */ [row(2), row(23)],
  /* PropertyPtr */ [row(23)],
  /* Property */ [2, "text", "blob"],
  /* MethodSemantics */ [2, row(6), coded(1, 20, 23)],
  /* MethodImpl */ [row(2), METHOD, METHOD],
  /* ModuleRef */ ["text"],
  /* TypeSpec */ ["blob"],
  /* ImplMap */ [2, coded(1, 4, 6), "text", row(26)],
  /* FieldRVA */ [4, row(4)],
  /* EncLog */ [4, 4],
  /* EncMap */ [4],
  /* Assembly */ [4, 4, 4, 4, "blob", "text", "text"],
  /* AssemblyProcessor */ [4],
  /* AssemblyOS */ [4, 4, 4],
  /* AssemblyRef */ [4, 4, 4, "blob", "text", "text", "blob"],
];
const METADATA_SIGNATURE = 0x424a5342;
const PE32_PLUS = 0x20b;
const LONGEST_NAME = 1024;

/** Where in the file the metadata starts. */
function metadataStart(file: Buffer): number {
  const header = file.readUInt32LE(0x3c) + 4;
  const optional = header + 20;
  const sections = optional + file.readUInt16LE(header + 16);
  const offsetOf = (address: number): number => {
    for (let index = 0; index < file.readUInt16LE(header + 2); index++) {
      const section = sections + index * 40;
      const within = address - file.readUInt32LE(section + 12);
      if (within >= 0 && within < file.readUInt32LE(section + 16)) return file.readUInt32LE(section + 20) + within;
    }
    throw new RangeError("The address is in no section.");
  };
  const directories = optional + (file.readUInt16LE(optional) === PE32_PLUS ? 112 : 96);
  return offsetOf(file.readUInt32LE(offsetOf(file.readUInt32LE(directories + 14 * 8)) + 8));
}

function textAt(bytes: Buffer, start: number): string {
  const rest = bytes.subarray(start, start + LONGEST_NAME);
  return rest.toString("utf8", 0, Math.max(0, rest.indexOf(0)));
}

function streamsOf(metadata: Buffer): Map<string, Buffer> {
  const streams = new Map<string, Buffer>();
  let at = 20 + metadata.readUInt32LE(12);
  for (let left = metadata.readUInt16LE(at - 2); left > 0; left--) {
    const name = textAt(metadata, at + 8);
    streams.set(name, metadata.subarray(metadata.readUInt32LE(at)));
    at += 8 + (Math.floor(name.length / 4) + 1) * 4;
  }
  return streams;
}

/** Gives a reader of a table's rows, each as its columns' numbers. */
function tablesOf(stream: Buffer): (table: number) => number[][] {
  const [wideHeaps, present] = [stream.readUInt8(6), stream.readBigUInt64LE(8)];
  let start = 20;
  const counts = Array.from({ length: 64 }, (_, table) => {
    if (((present >> BigInt(table)) & 1n) === 0n) return 0;
    start += 4;
    return stream.readUInt32LE(start);
  });
  const widthOf = (column: Column): number => {
    if (typeof column === "number") return column;
    if (typeof column === "string") return wideHeaps & { text: 1, guid: 2, blob: 4 }[column] ? 4 : 2;
    return column.tables.some((table) => (counts[table] ?? 0) >= 2 ** (16 - column.bits)) ? 4 : 2;
  };
  const widths = TABLES.map((columns) => columns.map(widthOf));
  return (table) => {
    let at = start + 4;
    for (const [earlier, columns] of widths.slice(0, table).entries())
      at += (counts[earlier] ?? 0) * columns.reduce((sum, width) => sum + width);
    const next = (width: number): number => {
      at += width;
      return stream.readUIntLE(at - width, width);
    };
    const rows: number[][] = [];
    while (rows.length < (counts[table] ?? 0)) rows.push(widths[table]?.map(next) ?? []);
    return rows;
  };
}

/** Nothing, if the file is native code or is damaged. */
export function readLibraryFacts(file: Buffer): LibraryFacts | undefined {
  try {
    const metadata = file.subarray(metadataStart(file));
    if (metadata.readUInt32LE(0) !== METADATA_SIGNATURE) return undefined;
    const streams = streamsOf(metadata);
    const [tables, names] = [streams.get("#~") ?? streams.get("#-"), streams.get("#Strings")];
    if (!tables || !names) return undefined;
    const rowsOf = tablesOf(tables);
    const types = new Map<string, string[]>();
    for (const [flags = 0, name = 0, space = 0] of rowsOf(TYPE_DEF)) {
      const isPublic = (flags & 7) === 1;
      if (!isPublic) continue;
      const known = types.get(textAt(names, space)) ?? [];
      known.push(textAt(names, name).replace(/`\d+$/, ""));
      types.set(textAt(names, space), known);
    }
    return { types, needs: rowsOf(ASSEMBLY_REF).map((columns) => textAt(names, columns[4] ?? 0)) };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

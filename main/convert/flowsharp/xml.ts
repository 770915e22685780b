import { SaxesParser } from "saxes";
import { FileError } from "../../workspace/file-error.ts";

export interface XmlNode {
  readonly name: string;
  readonly line: number;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlNode[];
  text: string;
}

const DEEPEST = 32;

/** Reads XML that has no DOCTYPE, so there is no entity to fetch or expand. It throws a `FileError`. */
export function parseXml(text: string, fileName: string, rootName: string): XmlNode {
  // .NET writes control characters as references, which only XML 1.1 allows.
  const parser = new SaxesParser({ xmlns: false, defaultXMLVersion: "1.1", forceXMLVersion: true });
  const open: XmlNode[] = [];
  let root: XmlNode | undefined;
  let isAtEnd = false;
  const refuse = (why: string): never => {
    throw new FileError(`${fileName}, line ${parser.line}: ${why}`, parser.line);
  };
  const addText = (more: string): void => {
    const node = open.at(-1);
    if (node) node.text += more;
  };
  parser.on("doctype", () => refuse("This is not a FlowSharp diagram: it has a DOCTYPE."));
  parser.on("error", ({ message }) => {
    if (!root) refuse("This is not a FlowSharp diagram: it is not XML.");
    refuse(
      isAtEnd
        ? "The file ends too soon. It may have been cut short."
        : `This is not valid XML: ${message.replace(/^[\d:]+ /, "")}`,
    );
  });
  parser.on("opentag", ({ name, attributes }) => {
    const node = { name, attributes, line: parser.line, children: [], text: "" };
    if (!root && name !== rootName)
      refuse(`This is not a FlowSharp diagram: it starts with <${name.slice(0, 60)}>, not <${rootName}>.`);
    root ??= node;
    open.at(-1)?.children.push(node);
    if (open.push(node) > DEEPEST) refuse("The XML is nested more deeply than in any FlowSharp diagram.");
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(text.replace(/^\ufeff/, ""));
  isAtEnd = true;
  parser.close();
  return root ?? refuse("The file is empty.");
}

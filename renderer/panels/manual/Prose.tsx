import type { JSX } from "preact";
import { anchorOf, type Block, type Inline, inlinesOf } from "./markdown.ts";

interface Linking {
  /** Follows a link within the manual. */
  follow(target: string): void;
}

function Text({ text, follow }: Linking & { text: string }): JSX.Element {
  const show = ({ type, text: inner, target = "" }: Inline): JSX.Element | string => {
    if (type === "plain") return inner;
    if (type === "code") return <code>{inner}</code>;
    const content = <Text text={inner} follow={follow} />;
    if (type === "strong") return <strong>{content}</strong>;
    if (/^https?:/.test(target))
      return (
        <a href={target} target="_blank" rel="noreferrer">
          {content}
        </a>
      );
    // A link may also lead to a source file, which the app does not hold.
    if (!/^([\w-]+\.md|#)/.test(target)) return content;
    return (
      <button type="button" class="link" onClick={() => follow(target)}>
        {content}
      </button>
    );
  };
  return <>{inlinesOf(text).map(show)}</>;
}

export function Prose({ blocks, follow }: Linking & { blocks: readonly Block[] }): JSX.Element {
  const show = (block: Block): JSX.Element => {
    if (block.type === "table") {
      const [head = [], ...body] = block.rows;
      const row = (cells: readonly string[], Cell: "th" | "td"): JSX.Element => (
        <tr>
          {cells.map((text, index) => (
            <Cell key={index}>
              <Text text={text} follow={follow} />
            </Cell>
          ))}
        </tr>
      );
      return (
        <table>
          <thead>{row(head, "th")}</thead>
          <tbody>{body.map((cells) => row(cells, "td"))}</tbody>
        </table>
      );
    }
    if (block.type === "list") {
      const List = block.isNumbered ? "ol" : "ul";
      return (
        <List>
          {block.items.map((item, index) => (
            <li key={index}>
              <Prose blocks={item} follow={follow} />
            </li>
          ))}
        </List>
      );
    }
    if (block.type === "code") return <pre class="code">{block.text}</pre>;
    const content = <Text text={block.text} follow={follow} />;
    if (block.type !== "heading") return <p>{content}</p>;
    const Heading = block.level === 1 ? "h2" : block.level === 2 ? "h3" : "h4";
    return <Heading data-anchor={anchorOf(block.text)}>{content}</Heading>;
  };
  return <>{blocks.map(show)}</>;
}

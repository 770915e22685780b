import type { JSX } from "preact";
import type { Diagnostic } from "../../common/base/diagnostic.ts";
import { Icon } from "../controls/Icon.tsx";
import { partsOf } from "../state/documents/problem-text.ts";

export const MOST_SHOWN = 200;

function Worded({ problem, text }: { problem: Diagnostic; text: string }): JSX.Element {
  return (
    <>
      {partsOf(problem, text).map((part, index) =>
        part.type === "plain" ? (
          part.text
        ) : part.type === "code" ? (
          <code key={index}>{part.text}</code>
        ) : (
          <span key={index} class="field-name" title="In Properties">
            {part.text}
          </span>
        ),
      )}
    </>
  );
}

/** The message, after its place. One that names its shape, and has no line to add, shows the name only there. */
function Headline({ problem, title }: { problem: Diagnostic; title: string }): JSX.Element {
  const { message, line, column } = problem;
  const named = line ? -1 : message.indexOf(`"${title}"`);
  if (named < 0)
    return (
      <>
        <strong>{line ? `${title}:${line}:${column}` : title}</strong> <Worded problem={problem} text={message} />
      </>
    );
  return (
    <>
      <Worded problem={problem} text={message.slice(0, named)} />
      <strong>"{title}"</strong>
      <Worded problem={problem} text={message.slice(named + title.length + 2)} />
    </>
  );
}

/** A problem in a list. `title` names the shape or the file that has it. */
export function ProblemButton({
  problem,
  title,
  onClick,
}: {
  problem: Diagnostic;
  title: string;
  onClick(): void;
}): JSX.Element {
  const { severity, help = "", code } = problem;
  return (
    <button type="button" class="problem" onClick={onClick}>
      <Icon name={severity === "hint" ? "lightbulb" : severity} class={severity} />
      <span>
        <span class="visually-hidden">{severity} </span>
        <Headline problem={problem} title={title} />{" "}
        <span class="muted">
          <Worded problem={problem} text={help} /> ({code})
        </span>
      </span>
    </button>
  );
}

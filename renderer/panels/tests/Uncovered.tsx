import type { JSX } from "preact";
import { titleOf } from "../../../common/base/text.ts";
import type { Coverage } from "../../../common/protocol/cases.ts";
import { Empty } from "../../controls/Empty.tsx";
import { Icon } from "../../controls/Icon.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";

interface Props {
  readonly app: Uses<"navigation">;
  readonly diagram: OpenDiagram;
  readonly coverage: Coverage;
}

/** The steps and routes that no case passes through. */
export function Uncovered({ app, diagram, coverage }: Props): JSX.Element {
  const { store } = diagram;
  const nameOf = (id: unknown): string => {
    const shape = store.shapes.get(String(id));
    return shape ? titleOf(shape) : "";
  };
  const missed = [
    ...coverage.missedSteps.map((shape) => ({ shape, title: nameOf(shape), connector: undefined })),
    ...coverage.missedRoutes.flatMap((connector) => {
      const { from, to } = store.connectors.get(connector) ?? {};
      return from === undefined ? [] : { shape: String(from), title: `${nameOf(from)} → ${nameOf(to)}`, connector };
    }),
  ];
  if (missed.length === 0) return <Empty icon="pass">Every step and route is covered.</Empty>;
  const { shapes, connectors } = diagram.selection.value;
  const goTo = (index: number): void => {
    const { shape = "", connector } = missed[index] ?? {};
    app.navigation.reveal(diagram, shape);
    if (connector !== undefined) diagram.select([], [connector]);
  };
  const row = (index: number): Row => ({
    content: (
      <>
        <Icon name={missed[index]?.connector ? "arrow-right" : "symbol-method"} class="warning" />
        <span class="row-title">{missed[index]?.title}</span>
        <span class="row-detail">
          {missed[index]?.connector ? "No case takes this route" : "No case reaches this step"}
        </span>
      </>
    ),
  });
  return (
    <RowList
      label="Not covered"
      role="listbox"
      count={missed.length}
      current={missed.findIndex(({ shape, connector }) =>
        connector ? connectors[0] === connector : shapes[0] === shape,
      )}
      row={row}
      onMove={goTo}
      onChoose={goTo}
    />
  );
}

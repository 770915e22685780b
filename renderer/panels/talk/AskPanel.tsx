import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { plural } from "../../../common/base/text.ts";
import { providerOf, splitModel } from "../../../common/kinds/llm/providers.ts";
import { askForChange } from "../../actions/asking.ts";
import { Empty } from "../../controls/Empty.tsx";
import { PickField, TextField } from "../../controls/fields.tsx";
import { Icon } from "../../controls/Icon.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import { PROVIDER_ITEMS } from "../../kinds/llm/ModelChoiceFields.tsx";
import type { FileAccess, Uses } from "../../state/services.ts";
import type { AskTurn } from "../../state/talk/asking.ts";
import { Composer } from "./Composer.tsx";
import { Thread, Working } from "./Thread.tsx";

const FATES: Partial<Record<AskTurn["status"], string>> = {
  answered: "Nothing changed",
  proposed: "On the canvas, to accept or discard",
  accepted: "Accepted",
  discarded: "Discarded",
  stopped: "Stopped. Nothing changed",
};

function Turn({ turn: { request, steps, status, result, fault } }: { turn: AskTurn }): JSX.Element {
  const tokens = result && result.tokens > 0 && plural(result.tokens, "token");
  return (
    <>
      <p class="said">{request}</p>
      {steps.map(({ text, faults }, index) => (
        <div key={index} class="thread-line muted">
          <Icon name={faults.length > 0 ? "warning" : "check"} class={faults.length > 0 ? "warning" : "succeeded"} />
          <div>
            {text}
            {faults.map((message) => (
              <p key={message} class="thread-detail">
                {message}
              </p>
            ))}
          </div>
        </div>
      ))}
      {status === "working" && <Working>Working…</Working>}
      {result?.answer && <p class="answer">{result.answer}</p>}
      {result?.patch && result.errors > 0 && <p class="error">It leaves {plural(result.errors, "error")}.</p>}
      {fault !== undefined && <p class="answer error">{fault}</p>}
      {FATES[status] && <p class="thread-detail muted">{[FATES[status], tokens].filter(Boolean).join(" · ")}</p>}
    </>
  );
}

function ModelSettings({ app }: { app: Uses<"preferences" | "overlays"> }): JSX.Element {
  const { askModel = "", askAddress = "" } = app.preferences.value;
  const [given = "", ...rest] = askModel.split("/");
  const provider = splitModel(`${given}/-`)?.provider;
  const { needs, keyVariable, example } = provider ? providerOf(provider) : {};
  const chooseProvider = async (): Promise<void> => {
    const chosen = await pick(app, "Provider", PROVIDER_ITEMS);
    if (chosen && chosen.title !== provider) app.preferences.change({ askModel: chosen.value, askAddress: "" });
  };
  return (
    <div class="talk-settings">
      <PickField label="Provider" value={provider ?? "Choose a provider"} onClick={chooseProvider} />
      {provider && (
        <>
          <TextField
            label="Model"
            code
            placeholder={example}
            value={rest.join("/")}
            onInput={(name) => void app.preferences.change({ askModel: `${provider}/${name.trim()}` })}
          />
          <TextField
            label="Address"
            code
            placeholder={needs === "baseUrl" ? "http://…/v1" : "the usual one"}
            value={askAddress}
            onInput={(address) => void app.preferences.change({ askAddress: address.trim() })}
          />
        </>
      )}
      {needs === "key" && (
        <p class="muted">Its key is {keyVariable}, from the environment or a .env beside the diagram.</p>
      )}
    </div>
  );
}

/** Takes a request in words, for a model to draw. */
export function AskPanel({ app }: { app: Uses<FileAccess | "asking"> }): JSX.Element {
  const diagram = app.documents.active.value;
  const { askModel } = app.preferences.value;
  const hasModel = splitModel(askModel) !== undefined;
  const showsSettings = useSignal(!hasModel);
  if (!diagram) return <Empty icon="sparkle">Open a diagram, and ask here for a change to it.</Empty>;
  const requests = app.asking.of(diagram);
  const turns = requests.turns.value;
  const send = (text: string): void => {
    showsSettings.value = false;
    app.overlays.attempt(() => askForChange(app, diagram, text));
  };
  return (
    <div class="talk">
      <div class="panel-bar">
        <Icon name="sparkle" />
        <span class="row-title">{hasModel ? askModel : "No model is chosen"}</span>
        <button
          type="button"
          class="icon-button"
          title="Choose the model"
          aria-label="Choose the model"
          aria-expanded={showsSettings.value}
          onClick={() => (showsSettings.value = !showsSettings.value)}
        >
          <Icon name="settings-gear" />
        </button>
      </div>
      {showsSettings.value && <ModelSettings app={app} />}
      {turns.length === 0 ? (
        <Empty icon="sparkle">
          Say what to add or change. Sending gives the model this diagram with all of its code. You see the result
          before you keep it, and nothing is run.
        </Empty>
      ) : (
        <Thread label="Requests" turns={turns.length}>
          {turns.map((turn) => (
            <Turn key={turn.number} turn={turn} />
          ))}
        </Thread>
      )}
      <Composer
        label="Request"
        placeholder={hasModel ? "Ask for a change" : "Choose a model first"}
        draft={requests.draft}
        canSend={hasModel}
        onSend={send}
        onStop={app.asking.working.value && (() => app.host.stopAsking())}
      />
    </div>
  );
}

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { api } from "../api/client";
import type { Diagnostic, Plant, Scenario } from "../api/types";
import { Panel } from "../panels/Panel";
import { Button } from "../parts/Button";
import { Icon } from "../parts/Icon";
import { Callout, Pending } from "../parts/states";
import { draft, draftError, keepDraftQuietly, usePlant } from "../state/plant";
import { counted, sentence } from "../wording";
import { Editor } from "./editor";
import { StaleNotice } from "./StaleNotice";

const CHECK_AFTER_MS = 300;
/** Each keeping is a step of the history, so it waits for a real pause. */
const KEEP_AFTER_MS = 3000;
const MOST_LISTED = 100;

function Problems({ diagnostics, goTo }: { diagnostics: Diagnostic[]; goTo: (line: number) => void }) {
  return (
    <Panel title="Problems">
      <p class="verdict" aria-live="polite">
        {diagnostics.length === 0 && <Icon name="done" />}
        {diagnostics.length === 0
          ? "None: the plant can be solved."
          : `${counted(diagnostics.length, "problem")} found.`}
      </p>
      <ul class="problems">
        {diagnostics.slice(0, MOST_LISTED).map(({ severity, line, key, cause, fix }) => (
          <li>
            <button type="button" class={severity} onClick={() => goTo(line)}>
              <b>
                <Icon name={severity} />
                {line > 0 ? `Line ${line}` : "The plant"} <code>{key}</code>
              </b>
              {sentence(cause)} <span class="hint">{sentence(fix)}</span>
            </button>
          </li>
        ))}
      </ul>
      <p class="hint">Ctrl+F finds and replaces. F8 goes to the next problem.</p>
    </Panel>
  );
}

/** Those of the typed text, once typing pauses; or of the kept text, if nothing is typed. */
function useDiagnostics(plant: Plant, typed: string | null): Diagnostic[] {
  const [diagnostics, setDiagnostics] = useState(plant.diagnostics);
  useEffect(() => {
    if (typed === null) {
      setDiagnostics(plant.diagnostics);
      return;
    }
    let wanted = true;
    // Keeping the text reports whatever makes this fail.
    const check = () =>
      api.diagnostics(typed).then(
        (found) => wanted && setDiagnostics(found),
        () => undefined,
      );
    const timers = [setTimeout(() => void check(), CHECK_AFTER_MS), setTimeout(keepDraftQuietly, KEEP_AFTER_MS)];
    return () => {
      wanted = false;
      timers.forEach(clearTimeout);
    };
  }, [plant, typed]);
  return diagnostics;
}

function PlantText({ scenario, plant }: { scenario: Scenario; plant: Plant }) {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<Editor | null>(null);
  const typed = draft.value?.scenario === scenario.id && draft.value.type === "plant" ? draft.value.text : null;
  const diagnostics = useDiagnostics(plant, typed);
  const locked = scenario.job !== null;
  useLayoutEffect(() => {
    if (!host.current) return;
    editor.current = new Editor(host.current, (text) => (draft.value = { scenario: scenario.id, type: "plant", text }));
    return () => {
      editor.current?.destroy();
      keepDraftQuietly();
    };
  }, []);
  useLayoutEffect(() => editor.current?.setText(typed ?? plant.text), [plant, typed]);
  useLayoutEffect(() => editor.current?.setLocked(locked), [locked]);
  useLayoutEffect(() => editor.current?.mark(diagnostics), [diagnostics]);

  return (
    <div class="view">
      <div class="toolbar">
        <h2>The plant as text</h2>
        <p class="hint grow">
          {locked ? "It cannot change while the search runs." : "It is checked as you type, and kept when you pause."}
        </p>
        <span class="hint" data-testid="keeping">
          {typed === null ? "All changes are kept" : "Editing…"}
        </span>
      </div>
      <div class="columns">
        <div class="editor" ref={host} onFocusOut={keepDraftQuietly} />
        <Problems diagnostics={diagnostics} goTo={(line) => editor.current?.goTo(line)} />
      </div>
      {typed !== null && draftError.value ? (
        <Callout tone="error">
          <b>Your last change is not kept yet.</b> {sentence(draftError.value.message)}{" "}
          <Button look="link" onClick={keepDraftQuietly}>
            Try again
          </Button>
        </Callout>
      ) : (
        diagnostics.length === 0 && <StaleNotice scenario={scenario} />
      )}
    </div>
  );
}

export function PlantView({ scenario }: { scenario: Scenario }) {
  const plant = usePlant(scenario);
  return plant ? <PlantText scenario={scenario} plant={plant} /> : <Pending />;
}

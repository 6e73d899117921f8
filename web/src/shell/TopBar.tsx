import type { Scenario } from "../api/types";
import { Button } from "../parts/Button";
import { Icon } from "../parts/Icon";
import { Popup } from "../parts/Popup";
import { download, save, step } from "../state/planning";
import { draft } from "../state/plant";
import { address, HOME, route, type View, VIEWS } from "../state/route";
import { edit } from "../state/scenario";
import { copyScenario, deleteScenario, renameScenario, workspace } from "../state/workspace";
import { helpIsOpen } from "./HelpSheet";
import { SolveButton } from "./SolveButton";

function ScenarioMenu({ scenario }: { scenario: Scenario }) {
  const { view } = route.value;
  return (
    <Popup face={<span class="scenario-name">{scenario.name}</span>} label={`Scenario: ${scenario.name}`} look="quiet">
      <div class="menu">
        <h3>Scenarios</h3>
        {workspace.value?.scenarios.map(({ id, name }) => (
          <a href={address(id, view)} aria-current={id === scenario.id ? "true" : undefined}>
            {name}
          </a>
        ))}
        <hr />
        <Button onClick={() => copyScenario(scenario)}>Copy this scenario…</Button>
        <Button onClick={() => renameScenario(scenario)}>Rename…</Button>
        <Button onClick={() => deleteScenario(scenario)}>Delete…</Button>
        {scenario.source && (
          <Button title={scenario.source.path} onClick={() => edit({ type: "reload" })}>
            Read your file again
          </Button>
        )}
        <hr />
        <a href={HOME}>Open a file or an example…</a>
      </div>
    </Popup>
  );
}

function Downloads({ scenario }: { scenario: Scenario }) {
  const face = (
    <>
      <Icon name="download" />
      <span class="optional">Download</span>
    </>
  );
  return (
    <Popup face={face} label="Download" look="quiet" align="right">
      <div class="menu">
        {scenario.files.map(({ name, title }) => (
          <Button onClick={() => download(name)}>
            {title} <small>{name.slice(name.lastIndexOf("."))}</small>
          </Button>
        ))}
      </div>
    </Popup>
  );
}

function ScenarioBar({ scenario }: { scenario: Scenario }) {
  const { source } = scenario;
  const unsaved = !!source?.unsaved || draft.value !== null;
  return (
    <>
      <ScenarioMenu scenario={scenario} />
      <nav class="tabs" aria-label="Views">
        {Object.entries(VIEWS).map(([view, name]) => (
          <a href={address(scenario.id, view as View)} aria-current={view === route.value.view ? "page" : undefined}>
            {name}
          </a>
        ))}
      </nav>
      {(["undo", "redo"] as const).map((type) => {
        const [name, taken] = [type === "undo" ? "Undo" : "Redo", scenario[type]];
        const title = taken ? `${name}: ${taken}` : `Nothing to ${type}`;
        return (
          <Button
            icon={type}
            look="quiet"
            label={name}
            title={title}
            disabled={!taken || !!scenario.job}
            onClick={() => step(type)}
          />
        );
      })}
      {source && (
        <Button look="quiet" title={`Write the plant to ${source.path} (Ctrl+S)`} disabled={!unsaved} onClick={save}>
          {unsaved ? "Save" : "Saved"}
        </Button>
      )}
      <Downloads scenario={scenario} />
    </>
  );
}

export function TopBar({ scenario }: { scenario: Scenario | null }) {
  return (
    <header class="top-bar">
      <h1>
        <a href={HOME} title="All scenarios and examples" aria-label="Batchwright">
          <img src="icon.svg" alt="" />
          <span class="optional">Batchwright</span>
        </a>
      </h1>
      {scenario ? <ScenarioBar scenario={scenario} /> : <span class="grow" />}
      <Button icon="help" look="quiet" label="Help and keys" onClick={() => (helpIsOpen.value = true)} />
      {scenario && <SolveButton scenario={scenario} />}
    </header>
  );
}

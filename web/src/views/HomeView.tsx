import { useRef } from "preact/hooks";
import type { Workspace } from "../api/types";
import { Button } from "../parts/Button";
import { Icon } from "../parts/Icon";
import { attempt } from "../state/notice";
import { address } from "../state/route";
import { copyScenario, createScenario, deleteScenario, openFiles, renameScenario } from "../state/workspace";

function DropZone() {
  const picker = useRef<HTMLInputElement>(null);
  const open = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    const files = [...(currentTarget.files ?? [])];
    // Otherwise the same file could not be chosen again, once mended.
    currentTarget.value = "";
    attempt(() => openFiles(files));
  };
  return (
    <div class="drop-zone">
      <Icon name="upload" />
      <p>
        <b>Drop a plant anywhere on this page</b>
        <br />
        YAML, JSON, Excel or B2MML. The board works on a copy.
      </p>
      <Button look="primary" onClick={() => picker.current?.click()}>
        Choose a file
      </Button>
      <input ref={picker} type="file" hidden multiple accept=".yaml,.yml,.json,.xlsx,.xml" onChange={open} />
    </div>
  );
}

function Scenarios({ workspace }: { workspace: Workspace }) {
  if (workspace.scenarios.length === 0)
    return <p class="hint">None yet. Each plant that you open is kept here, with its schedule.</p>;
  return (
    <ul class="scenarios" aria-label="Scenarios">
      {workspace.scenarios.map((each) => (
        <li>
          <a href={address(each.id)}>{each.name}</a>
          {workspace.jobs.some(({ scenario }) => scenario === each.id) && <span class="badge">searching</span>}
          <Button look="quiet" label={`Copy ${each.name}`} onClick={() => copyScenario(each)}>
            Copy
          </Button>
          <Button look="quiet" label={`Rename ${each.name}`} onClick={() => renameScenario(each)}>
            Rename
          </Button>
          <Button look="quiet" label={`Delete ${each.name}`} onClick={() => deleteScenario(each)}>
            Delete
          </Button>
        </li>
      ))}
    </ul>
  );
}

export function HomeView({ workspace }: { workspace: Workspace }) {
  return (
    <div class="home">
      <section>
        <h2>Open a plant</h2>
        <DropZone />
        <h2>Your scenarios</h2>
        <Scenarios workspace={workspace} />
        <p class="hint">
          They are plain files in <code>{workspace.folder}</code>
        </p>
      </section>
      <section>
        <h2>Or try an example</h2>
        <ul class="examples" aria-label="Examples">
          {workspace.examples.map(({ name, title }) => (
            <li>
              <button type="button" title={title} onClick={() => attempt(() => createScenario({ example: name }))}>
                <b>{title}</b>
                <small>{name}</small>
              </button>
            </li>
          ))}
        </ul>
      </section>
    </div>
  );
}

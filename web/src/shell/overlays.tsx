// What appears over the views: messages, questions, and the target for a dropped file.
import { useEffect, useState } from "preact/hooks";
import { Button } from "../parts/Button";
import { Dialog } from "../parts/Dialog";
import { TextField } from "../parts/fields";
import { Form } from "../parts/Form";
import { Icon } from "../parts/Icon";
import { Lines } from "../parts/states";
import { attempt, notice } from "../state/notice";
import type { question } from "../state/question";
import { openFiles } from "../state/workspace";

export function NoticeBox() {
  const told = notice.value;
  return (
    <div class="notices" role="status">
      {told && (
        <div class={`notice ${told.tone}`}>
          <Icon name={told.tone} />
          <div>
            <b>{told.text}</b>
            <Lines lines={told.details} />
            {told.remedy && <p class="remedy">{told.remedy}</p>}
          </div>
          <Button icon="close" look="quiet" label="Dismiss" onClick={() => (notice.value = null)} />
        </div>
      )}
    </div>
  );
}

export function QuestionBox({ title, text, field, action, settle }: NonNullable<typeof question.value>) {
  const [answer, setAnswer] = useState(field?.value ?? "");
  return (
    <Dialog title={title} onClose={() => settle(null)}>
      <Form submit={() => settle(answer)}>
        {text && <p>{text}</p>}
        {field && <TextField label={field.label} value={answer} set={setAnswer} required />}
        <div class="actions">
          <Button onClick={() => settle(null)}>Cancel</Button>
          <Button type="submit" look="primary">
            {action}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

export function DropTarget() {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const follow = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover");
      const files = [...event.dataTransfer.files];
      if (event.type === "drop") attempt(() => openFiles(files));
    };
    // Capturing comes ahead of the editor, which would paste the file.
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, follow, { signal: listening.signal, capture: true });
    }
    return () => listening.abort();
  }, []);
  return hovering ? <div class="drop-target">Drop the plant to open it as a new scenario</div> : null;
}

import { Button } from "../parts/Button";
import { ZOOM_STEP } from "./keys";
import type { GanttView } from "./view";

export function ZoomButtons({ view }: { view: GanttView }) {
  return (
    <div class="joined" role="group" aria-label="Zoom">
      <Button icon="minus" label="Zoom out" onClick={() => view.zoom(1 / ZOOM_STEP)} />
      <Button icon="plus" label="Zoom in" onClick={() => view.zoom(ZOOM_STEP)} />
      <Button title="Show the whole schedule" onClick={() => (view.span.value = null)}>
        Fit
      </Button>
    </div>
  );
}

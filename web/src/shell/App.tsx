import type { FunctionComponent } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { reachable } from "../api/client";
import type { Scenario } from "../api/types";
import { Button } from "../parts/Button";
import { Callout, Empty, Pending } from "../parts/states";
import { question } from "../state/question";
import { go, HOME, route, type View, VIEWS } from "../state/route";
import { edit, openingError, scenario } from "../state/scenario";
import { workspace } from "../state/workspace";
import { CompareView } from "../views/CompareView";
import { FrontView } from "../views/FrontView";
import { HomeView } from "../views/HomeView";
import { OrdersView } from "../views/OrdersView";
import { PlantView } from "../views/PlantView";
import { ReportView } from "../views/ReportView";
import { ScheduleView } from "../views/ScheduleView";
import { WorkView } from "../views/WorkView";
import { sentence } from "../wording";
import { HelpSheet } from "./HelpSheet";
import { DropTarget, NoticeBox, QuestionBox } from "./overlays";
import { TopBar } from "./TopBar";

const PAGES: Record<View, FunctionComponent<{ scenario: Scenario }>> = {
  schedule: ScheduleView,
  orders: OrdersView,
  plant: PlantView,
  report: ReportView,
  work: WorkView,
  front: FrontView,
  compare: CompareView,
};

function Content() {
  const [fault] = useErrorBoundary(reportError) as [Error | undefined, unknown];
  if (fault) {
    return (
      <Empty icon="error" title="This view has failed">
        <p>{sentence(fault.message)} Your work is kept.</p>
        <Button onClick={() => location.reload()}>Reload</Button>
      </Empty>
    );
  }
  if (route.value.scenario === null) return workspace.value ? <HomeView workspace={workspace.value} /> : <Pending />;
  const Page = PAGES[route.value.view];
  if (scenario.value) return <Page scenario={scenario.value} />;
  if (!openingError.value) return <Pending />;
  return (
    <Empty icon="error" title="This scenario could not be opened">
      <p>{sentence(openingError.value.message)}</p>
      <Button onClick={() => go(HOME)}>Show all scenarios</Button>
    </Empty>
  );
}

function Warnings() {
  const source = scenario.value?.source;
  if (!reachable.value) {
    return (
      <Callout tone="error">
        <b>The server does not answer.</b> Your work is in its folder. Start <code>batchwright serve</code> again, and
        this page carries on by itself.
      </Callout>
    );
  }
  if (!source?.changed_on_disk) return null;
  return (
    <Callout tone="warning">
      <b>{source.path} has changed on disk.</b>{" "}
      <Button look="link" onClick={() => edit({ type: "reload" })}>
        Read it again
      </Button>
    </Callout>
  );
}

export function App() {
  const { scenario: id, view } = route.value;
  const name = scenario.value?.name;
  useEffect(() => {
    document.title = name ? `${VIEWS[view]}: ${name} · Batchwright` : "Batchwright";
  }, [name, view]);
  return (
    <>
      <TopBar scenario={scenario.value} />
      <Warnings />
      <main>
        <Content key={`${id ?? ""} ${view}`} />
      </main>
      <NoticeBox />
      {question.value && <QuestionBox {...question.value} />}
      <HelpSheet />
      <DropTarget />
    </>
  );
}

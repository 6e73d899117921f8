import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Refusal } from "../api/client";
import type { Order, Plant, Scenario } from "../api/types";
import { Button } from "../parts/Button";
import { usePaging } from "../parts/paging";
import { Callout, Empty, Lines, Pending } from "../parts/states";
import { discardDraft, draft, draftError, errorsIn, keepDraftQuietly, usePlant } from "../state/plant";
import { show } from "../state/route";
import { counted, freeName, sentence } from "../wording";
import { OrdersTable } from "./OrdersTable";
import { StaleNotice } from "./StaleNotice";
import { PlantHasErrors } from "./Unsolved";

const PAGE = 100;
const MOST_PROBLEMS = 3;

function DraftProblem({ error }: { error: Error }) {
  const diagnostics = error instanceof Refusal ? error.problem.diagnostics : [];
  const lines = diagnostics.slice(0, MOST_PROBLEMS).map(({ key, cause, fix }) => {
    const place = key.replace(/^orders\[(\d+)\]/, "Row $1").replace(".", ", ");
    return `${sentence(place ? `${place}: ${cause}` : cause)} ${sentence(fix)}`;
  });
  return (
    <Callout tone="error">
      <b>Your last change is not kept yet.</b>{" "}
      <Button look="link" onClick={discardDraft}>
        Discard it
      </Button>
      <Lines lines={lines.length > 0 ? lines : [sentence(error.message)]} />
    </Callout>
  );
}

/** A row stays while it is edited, even if it no longer matches. */
function useMatching(orders: Order[], filter: string): number[] {
  return useMemo(() => {
    const matches = (order: Order) => Object.values(order).join(" ").toLowerCase().includes(filter.toLowerCase());
    return orders.flatMap((order, index) => (matches(order) ? [index] : []));
  }, [filter, orders.length]);
}

function Orders({ scenario, plant, orders }: { scenario: Scenario; plant: Plant; orders: Order[] }) {
  const [filter, setFilter] = useState("");
  const { shown, pager, turnTo } = usePaging(useMatching(orders, filter), PAGE);
  const adding = useRef(false);
  const replace = (index: number, ...others: Order[]) => {
    const changed = [...orders.slice(0, index), ...others, ...orders.slice(index + 1)];
    draft.value = { scenario: scenario.id, type: "orders", orders: changed };
  };
  const add = () => {
    const taken = orders.map(({ id }) => id);
    replace(orders.length, { id: freeName("NEW", taken), product: plant.products[0] ?? "" });
    keepDraftQuietly();
    setFilter("");
    turnTo(orders.length);
    adding.current = true;
  };
  useLayoutEffect(() => {
    const field = adding.current ? document.querySelector<HTMLInputElement>(".orders tr:last-child input") : null;
    field?.focus();
    field?.select();
    adding.current = false;
  }, [orders.length]);

  return (
    <div class="view">
      <div class="toolbar">
        <h2>{counted(orders.length, "order")}</h2>
        <p class="hint grow">
          {scenario.job
            ? "Orders cannot change while the search runs."
            : "A change is kept when you leave its cell. Times are written as in the plant."}
        </p>
        {pager}
        <input
          type="search"
          id="find"
          aria-label="Filter the orders"
          placeholder="Filter"
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
        <Button icon="plus" disabled={scenario.job !== null} onClick={add}>
          Add an order
        </Button>
      </div>
      {shown.length > 0 ? (
        <div class="scrolls">
          <OrdersTable
            scenario={scenario}
            plant={plant}
            rows={shown.map((index) => [index, orders[index] ?? {}])}
            replace={replace}
          />
        </div>
      ) : orders.length > 0 ? (
        <Empty title="No order has that text" />
      ) : (
        <Empty title="This plant has no orders">
          <p>Its products say how much of each to make. Add an order to give a product a release or a due date.</p>
        </Empty>
      )}
      {draftError.value ? <DraftProblem error={draftError.value} /> : <StaleNotice scenario={scenario} />}
    </div>
  );
}

export function OrdersView({ scenario }: { scenario: Scenario }) {
  const plant = usePlant(scenario);
  useEffect(() => keepDraftQuietly, []);
  if (errorsIn(scenario).length > 0) return <PlantHasErrors scenario={scenario} />;
  if (!plant) return <Pending />;
  if (!plant.orders) {
    return (
      <Empty title="A network's orders belong to its materials">
        <p>Its demands, orders and deliveries are edited in the plant's text.</p>
        <Button look="primary" onClick={() => show("plant")}>
          Edit the plant
        </Button>
      </Empty>
    );
  }
  const typed = draft.value;
  const orders = typed?.scenario === scenario.id && typed.type === "orders" ? typed.orders : plant.orders;
  return <Orders scenario={scenario} plant={plant} orders={orders} />;
}

import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Refusal } from "../api/client";
import type { Order, Plant, Scenario } from "../api/types";
import { modelOf } from "../gantt/model";
import { Button } from "../parts/Button";
import { usePaging } from "../parts/paging";
import { Callout, Empty, Lines, Pending } from "../parts/states";
import { detailsOf } from "../state/notice";
import { seek } from "../state/planning";
import { discardDraft, draft, draftError, errorsIn, keepDraftQuietly, usePlant } from "../state/plant";
import { show } from "../state/route";
import { counted, freeName, sentence, titled } from "../wording";
import { StaleNotice } from "./StaleNotice";
import { PlantHasErrors } from "./Unsolved";

const PAGE = 100;

/** By order, for those that the schedule makes. */
function outcomesOf({ chart }: Scenario): Map<string | null | undefined, string | null> {
  if (!chart) return new Map();
  const { batches, clock } = modelOf(chart);
  return new Map(batches.map(({ order, lateBy }) => [order, lateBy > 0 ? `${clock.length(lateBy)} late` : null]));
}

function Outcome({ id, late }: { id: string; late: string | null | undefined }) {
  if (late === undefined) return <span class="hint">not planned</span>;
  return (
    <Button look="link" icon={late ? "warning" : undefined} title="Show in the chart" onClick={() => seek(id)}>
      {late ?? "on time"}
    </Button>
  );
}

/** Up, Down and Enter go to the same column of another row, as in a spreadsheet. */
function stepThroughRows(event: KeyboardEvent): void {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
  const cell = event.target instanceof HTMLInputElement ? event.target.closest("td") : null;
  const row = step === 1 ? cell?.parentElement?.nextElementSibling : cell?.parentElement?.previousElementSibling;
  const next = step && cell && row?.children[cell.cellIndex]?.querySelector("input");
  if (!next || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  next.focus();
  next.select();
}

interface CellProps {
  label: string;
  value: string;
  choices?: string[];
  invalid: boolean;
  disabled: boolean;
  set: (value: string) => void;
}

function Cell({ label, value, choices, invalid, disabled, set }: CellProps) {
  const shared = {
    "aria-label": label,
    "aria-invalid": invalid,
    value,
    disabled,
    onInput: (event: { currentTarget: { value: string } }) => set(event.currentTarget.value),
    onChange: keepDraftQuietly,
  };
  if (!choices) return <input {...shared} autocomplete="off" spellcheck={false} />;
  return (
    <select {...shared}>
      {choices.map((choice) => (
        <option value={choice}>{choice}</option>
      ))}
    </select>
  );
}

function DraftProblem({ error }: { error: Error }) {
  return (
    <Callout tone="error">
      <b>Your last change is not kept yet.</b> {sentence(error.message)}{" "}
      <Button look="link" onClick={discardDraft}>
        Discard it
      </Button>
      {error instanceof Refusal && <Lines lines={detailsOf(error.problem).slice(0, 3)} />}
    </Callout>
  );
}

function OrdersTable({ scenario, plant, orders }: { scenario: Scenario; plant: Plant; orders: Order[] }) {
  const [filter, setFilter] = useState("");
  const body = useRef<HTMLTableSectionElement>(null);
  const adding = useRef(false);
  // A row stays while it is edited, even if it no longer matches.
  const matching = useMemo(() => {
    const matches = (order: Order) => Object.values(order).join(" ").toLowerCase().includes(filter.toLowerCase());
    return orders.flatMap((order, index) => (matches(order) ? [index] : []));
  }, [filter, orders.length]);
  const { shown, pager, turnTo } = usePaging(matching, PAGE);
  const outcomes = useMemo(() => outcomesOf(scenario), [scenario]);
  const error = draftError.value;
  const wrong = new Set(error instanceof Refusal ? error.problem.diagnostics.map(({ key }) => key) : []);
  const disabled = scenario.job !== null;

  const replace = (index: number, ...others: Order[]) => {
    const changed = [...orders.slice(0, index), ...others, ...orders.slice(index + 1)];
    draft.value = { scenario: scenario.id, type: "orders", orders: changed };
  };
  const add = () => {
    replace(orders.length, {
      id: freeName(
        "NEW",
        orders.map(({ id }) => id),
      ),
      product: plant.products[0] ?? "",
    });
    keepDraftQuietly();
    setFilter("");
    turnTo(orders.length);
    adding.current = true;
  };
  const remove = (index: number) => {
    replace(index);
    keepDraftQuietly();
  };
  useLayoutEffect(() => {
    const field = adding.current ? body.current?.lastElementChild?.querySelector("input") : null;
    field?.focus();
    field?.select();
    adding.current = false;
  }, [orders.length]);

  return (
    <div class="view">
      <div class="toolbar">
        <h2>{counted(orders.length, "order")}</h2>
        <p class="hint grow">
          {disabled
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
        <Button icon="plus" disabled={disabled} onClick={add}>
          Add an order
        </Button>
      </div>
      {orders.length === 0 ? (
        <Empty title="This plant has no orders">
          <p>Its products say how much of each to make. Add an order to give a product a release or a due date.</p>
        </Empty>
      ) : (
        <div class="scrolls">
          <table class="data orders" aria-label="Orders">
            <thead>
              <tr>
                {plant.order_columns.map((column) => (
                  <th scope="col" class={`column-${column}`}>
                    {column === "id" ? "Order" : titled(column)}
                  </th>
                ))}
                <th scope="col" class="column-outcome">
                  In the schedule
                </th>
                <th scope="col" class="column-remove" aria-label="Remove" />
              </tr>
            </thead>
            <tbody ref={body} onKeyDown={stepThroughRows}>
              {shown.map((index) => {
                const order = orders[index] ?? {};
                const id = order.id ?? "";
                return (
                  <tr key={index}>
                    {plant.order_columns.map((column) => (
                      <td class="editable">
                        <Cell
                          label={`${titled(column)}, row ${index + 1}`}
                          value={order[column] ?? ""}
                          choices={column === "product" ? plant.products : undefined}
                          invalid={wrong.has(`orders[${index + 1}].${column}`) || wrong.has(`orders[${index + 1}]`)}
                          disabled={disabled}
                          set={(value) => replace(index, { ...order, [column]: value })}
                        />
                      </td>
                    ))}
                    <td>
                      <Outcome id={id} late={outcomes.get(id)} />
                    </td>
                    <td class="editable">
                      <Button
                        icon="close"
                        look="quiet"
                        label={`Remove ${id}`}
                        disabled={disabled}
                        onClick={() => remove(index)}
                      />
                    </td>
                  </tr>
                );
              })}
            </tbody>
          </table>
          {matching.length === 0 && <Empty title="No order has that text" />}
        </div>
      )}
      {error ? <DraftProblem error={error} /> : <StaleNotice scenario={scenario} />}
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
  return <OrdersTable scenario={scenario} plant={plant} orders={orders} />;
}

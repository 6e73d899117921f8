import { useMemo } from "preact/hooks";
import { Refusal } from "../api/client";
import type { Order, Plant, Scenario } from "../api/types";
import { modelOf } from "../gantt/model";
import { Button } from "../parts/Button";
import { seek } from "../state/planning";
import { draftError, keepDraftQuietly } from "../state/plant";
import { titled } from "../wording";

function headingOf(column: string): string {
  return column === "id" ? "Order" : titled(column);
}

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

interface Props {
  scenario: Scenario;
  plant: Plant;
  /** Those on show, with their places among all the orders. */
  rows: [index: number, order: Order][];
  replace: (index: number, ...others: Order[]) => void;
}

export function OrdersTable({ scenario, plant, rows, replace }: Props) {
  const outcomes = useMemo(() => outcomesOf(scenario), [scenario]);
  const error = draftError.value;
  const wrong = new Set(error instanceof Refusal ? error.problem.diagnostics.map(({ key }) => key) : []);
  const disabled = scenario.job !== null;
  const remove = (index: number) => {
    replace(index);
    keepDraftQuietly();
  };
  return (
    <table class="data orders" aria-label="Orders">
      <thead>
        <tr>
          {plant.order_columns.map((column) => (
            <th scope="col" class={`column-${column}`}>
              {headingOf(column)}
            </th>
          ))}
          <th scope="col" class="column-outcome">
            In the schedule
          </th>
          <th scope="col" class="column-remove" aria-label="Remove" />
        </tr>
      </thead>
      <tbody onKeyDown={stepThroughRows}>
        {rows.map(([index, order]) => (
          <tr key={index}>
            {plant.order_columns.map((column) => (
              <td class="editable">
                <Cell
                  label={`${headingOf(column)}, row ${index + 1}`}
                  value={order[column] ?? ""}
                  choices={column === "product" ? plant.products : undefined}
                  invalid={wrong.has(`orders[${index + 1}].${column}`) || wrong.has(`orders[${index + 1}]`)}
                  disabled={disabled}
                  set={(value) => replace(index, { ...order, [column]: value })}
                />
              </td>
            ))}
            <td>
              <Outcome id={order.id ?? ""} late={outcomes.get(order.id)} />
            </td>
            <td class="editable">
              <Button
                icon="close"
                look="quiet"
                label={`Remove ${order.id ?? ""}`}
                disabled={disabled}
                onClick={() => remove(index)}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

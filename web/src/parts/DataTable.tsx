import type { Table } from "../api/types";
import { seek } from "../state/planning";
import { figure } from "../wording";
import { Button } from "./Button";
import { usePaging } from "./paging";

const PAGE = 100;
/** Longer cells may wrap. */
const PROSE = 40;

/** A table from the server. A row about a batch links to it in the chart. */
export function DataTable({ table, doneBoxes }: { table: Table; doneBoxes?: boolean }) {
  const { shown, pager } = usePaging(table.rows, PAGE);
  const looks = table.columns.map(({ numeric }) => (numeric ? "number" : ""));
  return (
    <>
      <table class="data" aria-label={table.heading}>
        <thead>
          <tr>
            {doneBoxes && <th class="paper-only">Done</th>}
            {table.columns.map(({ heading }, column) => (
              <th scope="col" class={looks[column]}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map(({ cells, stressed, follows }) => {
            const linked = follows ? Math.max(0, cells.indexOf(follows)) : -1;
            return (
              <tr class={stressed ? "stressed" : ""}>
                {doneBoxes && <td class="paper-only done-box" />}
                {cells.map((cell, column) => (
                  <td class={cell.length > PROSE ? "prose" : looks[column]}>
                    {column === linked && cell ? (
                      <Button look="link" title="Show in the chart" onClick={() => seek(follows)}>
                        {cell}
                      </Button>
                    ) : (
                      cell
                    )}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
      {pager}
      {table.total > table.rows.length && (
        <p class="hint">
          These are the first {figure(table.rows.length)} of {figure(table.total)} rows. The CSV download has every
          task.
        </p>
      )}
    </>
  );
}

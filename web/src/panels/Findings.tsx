import type { ComponentChildren } from "preact";
import type { Finding } from "../api/types";
import { Lines } from "../parts/states";
import { plainDates, shortTimes } from "../times";
import { capitalised, figure } from "../wording";

/** These only tell of figures. Others may ask for a change by an exact amount. */
const ROUNDED = ["Objective", "Effect"];

function worded(topic: string, text: string): string {
  return capitalised(ROUNDED.includes(topic) ? shortTimes(text) : plainDates(text));
}

/** `extras` go under the findings of their topics. */
export function Findings({
  findings,
  extras = {},
}: {
  findings: Finding[];
  extras?: Record<string, ComponentChildren>;
}) {
  return (
    <dl class="findings">
      {findings.map(({ topic, headline, detail, items, total }) => (
        <div>
          <dt>{topic}</dt>
          <dd>
            {headline && <b>{worded(topic, headline)}</b>}
            {detail && <p>{worded(topic, detail)}</p>}
            <Lines lines={items.map(plainDates)} />
            {extras[topic]}
            {items.length > 0 && total > items.length && <p>And {figure(total - items.length)} more.</p>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

import type { ComponentChildren } from "preact";
import type { Finding } from "../api/types";
import { Lines } from "../parts/states";
import { capitalised, figure } from "../wording";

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
            {headline && <b>{capitalised(headline)}</b>}
            {detail && <p>{capitalised(detail)}</p>}
            <Lines lines={items} />
            {extras[topic]}
            {items.length > 0 && total > items.length && <p>And {figure(total - items.length)} more.</p>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

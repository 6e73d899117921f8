// What stands in for a view that has nothing to show, or not yet.
import type { ComponentChildren } from "preact";
import { sentence } from "../wording";
import { Icon, type IconName } from "./Icon";

export function Empty({
  icon = "chart",
  title,
  children,
}: {
  icon?: IconName;
  title: string;
  children?: ComponentChildren;
}) {
  return (
    <section class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Pending({ error, text = "Loading…" }: { error?: Error | null; text?: string }) {
  if (error) {
    return (
      <Empty icon="error" title="This could not be loaded">
        <p>{sentence(error.message)}</p>
      </Empty>
    );
  }
  return (
    <p class="loading">
      <i class="spinner" />
      {text}
    </p>
  );
}

export function Callout({ tone, children }: { tone: "warning" | "error"; children: ComponentChildren }) {
  return (
    <div class={`callout ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <Icon name={tone} />
      <div>{children}</div>
    </div>
  );
}

export function Lines({ lines }: { lines: string[] }) {
  if (lines.length === 0) return null;
  return (
    <ul class="lines">
      {lines.map((line) => (
        <li>{line}</li>
      ))}
    </ul>
  );
}

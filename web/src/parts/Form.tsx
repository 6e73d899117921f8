import type { ComponentChildren } from "preact";
import { attempt } from "../state/notice";

interface Props {
  label?: string;
  look?: string;
  submit: () => unknown;
  children: ComponentChildren;
}

export function Form({ label, look, submit, children }: Props) {
  const send = (event: Event) => {
    event.preventDefault();
    attempt(() => Promise.resolve(submit()));
  };
  return (
    <form class={look} aria-label={label} onSubmit={send}>
      {children}
    </form>
  );
}

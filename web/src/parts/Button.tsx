import type { ComponentChildren } from "preact";
import { attempt } from "../state/notice";
import { Icon, type IconName } from "./Icon";

interface Props {
  icon?: IconName;
  /** The name of a button that shows no text. */
  label?: string;
  title?: string;
  look?: "primary" | "quiet" | "link";
  type?: "submit";
  disabled?: boolean;
  pressed?: boolean;
  /** If it gives a promise that fails, the user is told why. */
  onClick?: () => unknown;
  children?: ComponentChildren;
}

export function Button({ icon, label, title, look, type, disabled, pressed, onClick, children }: Props) {
  return (
    <button
      type={type ?? "button"}
      class={`button ${look ?? ""} ${children ? "" : "bare"}`}
      aria-label={label}
      aria-pressed={pressed}
      title={title ?? label}
      disabled={disabled}
      onClick={() => attempt(() => Promise.resolve(onClick?.()))}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

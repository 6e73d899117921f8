import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useId } from "preact/hooks";
import type { Clock } from "../gantt/clock";

interface Field {
  label: string;
  value: string;
  set: (value: string) => void;
}

type Limits = Pick<
  InputHTMLAttributes,
  "placeholder" | "required" | "min" | "max" | "step" | "list" | "pattern" | "title"
>;

export function TextField({ label, value, set, type, ...rest }: Field & Limits & { type?: "number" }) {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        {...rest}
        type={type}
        value={value}
        autocomplete="off"
        onInput={(event) => set(event.currentTarget.value)}
      />
    </label>
  );
}

const DATE_AND_TIME = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01]) ([01]\d|2[0-3]):[0-5]\d`;

/** Written as in the plant: the browser's own date field would order day and month by its language. */
export function InstantField({ clock, label, ...rest }: Field & Limits & { clock: Clock }) {
  if (clock.dated) {
    const form = { pattern: DATE_AND_TIME, placeholder: "YYYY-MM-DD hh:mm", title: `Such as ${clock.toField(0)}` };
    return <TextField {...rest} {...form} label={label} />;
  }
  return <TextField {...rest} label={`${label} (${clock.unit})`} type="number" step="any" min={0} />;
}

export function Choice({
  label,
  value,
  set,
  options,
}: Field & { options: (string | [value: string, text: string])[] }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => set(event.currentTarget.value)}>
        {options.map((option) =>
          typeof option === "string" ? (
            <option value={option}>{option}</option>
          ) : (
            <option value={option[0]}>{option[1]}</option>
          ),
        )}
      </select>
    </div>
  );
}

export function Tick({
  checked,
  set,
  children,
}: {
  checked: boolean;
  set: (checked: boolean) => void;
  children: ComponentChildren;
}) {
  return (
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={(event) => set(event.currentTarget.checked)} />
      {children}
    </label>
  );
}

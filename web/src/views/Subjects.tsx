import { address, route } from "../state/route";
import { figure } from "../wording";

interface Props {
  label: string;
  current: string;
  subjects: [name: string, count: number][];
}

/** The list at the left of a view that shows one thing of several. */
export function Subjects({ label, current, subjects }: Props) {
  const { scenario, view } = route.value;
  return (
    <nav class="subjects" aria-label={label}>
      <h2>{label}</h2>
      {subjects.map(([name, count]) => (
        <a href={address(scenario ?? "", view, name)} aria-current={name === current ? "true" : undefined}>
          <span>{name}</span>
          <small aria-hidden="true">{figure(count)}</small>
        </a>
      ))}
    </nav>
  );
}

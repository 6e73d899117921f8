const plain = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 2 });
const small = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 4 });

export function figure(value: number): string {
  return (Math.abs(value) < 10 ? small : plain).format(Math.abs(value) < 1e-9 ? 0 : value);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

/** "relative_impact" becomes "Relative impact". */
export function titled(name: string): string {
  return capitalised(name.replaceAll("_", " "));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function sentence(text: string): string {
  return /[.?!]$|^$/.test(text) ? capitalised(text) : `${capitalised(text)}.`;
}

/** The first of "stem1", "stem2", ... that is not taken. */
export function freeName(stem: string, taken: Iterable<string | undefined>): string {
  const names = new Set(taken);
  let number = 1;
  while (names.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

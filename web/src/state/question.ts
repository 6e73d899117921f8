import { signal } from "@preact/signals";

interface Question {
  title: string;
  text?: string;
  /** If the answer is a line of text. */
  field?: { label: string; value: string };
  action: string;
}

export const question = signal<(Question & { settle: (answer: string | null) => void }) | null>(null);

/** Gives null if the user declines, and else the field's text. */
export function ask(asked: Question): Promise<string | null> {
  question.value?.settle(null);
  return new Promise((resolve) => {
    const settle = (answer: string | null) => {
      question.value = null;
      resolve(answer);
    };
    question.value = { ...asked, settle };
  });
}

import { signal } from "@preact/signals";

export interface Question {
  title: string;
  text?: string;
  input?: { label: string; value: string; unit?: string };
  /** The last is the default. */
  choices: string[];
  /** The choice that loses something. */
  danger?: string;
}

export interface Answer {
  /** Undefined if the question was dismissed. */
  choice?: string;
  value: string;
}

export const question = signal<(Question & { answer(answer: Answer): void }) | null>(null);

export function ask(asked: Question): Promise<Answer> {
  question.value?.answer({ value: "" });
  return new Promise((resolve) => {
    question.value = {
      ...asked,
      answer(answer) {
        question.value = null;
        resolve(answer);
      },
    };
  });
}

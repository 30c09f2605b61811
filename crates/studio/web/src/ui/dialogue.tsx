import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { question } from "../state/question";
import { IconButton } from "./controls";

interface Props {
  title: string;
  class?: string;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialogue({ title, class: extra = "", onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current?.showModal();
    const first = dialog.current?.querySelector<HTMLElement>("input, .primary") ?? dialog.current;
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
  }, []);
  return (
    <dialog
      ref={dialog}
      class={`island ${extra}`}
      aria-label={title}
      tabIndex={-1}
      onCancel={onClose}
      onClose={onClose}
      onPointerDown={(event) => event.target === dialog.current && onClose()}
    >
      <div>
        <header>
          <h2>{title}</h2>
          <IconButton icon={X} label="Close" onClick={onClose} />
        </header>
        {children}
      </div>
    </dialog>
  );
}

export function QuestionDialogue() {
  const input = useRef<HTMLInputElement>(null);
  const asked = question.value;
  if (!asked) return null;
  const answer = (choice?: string) => asked.answer({ choice, value: input.current?.value ?? "" });
  const preferred = asked.choices.at(-1);
  const submit = (event: Event) => {
    event.preventDefault();
    answer(preferred);
  };
  return (
    <Dialogue key={asked} title={asked.title} class="question" onClose={() => answer()}>
      <form onSubmit={submit}>
        {asked.text && <p>{asked.text}</p>}
        {asked.input && (
          <label class="field">
            <span>{asked.input.label}</span>
            <span class="box">
              <input ref={input} aria-label={asked.input.label} defaultValue={asked.input.value} required />
              <small>{asked.input.unit}</small>
            </span>
          </label>
        )}
        <footer>
          {asked.choices.map((choice) =>
            choice === preferred ? (
              <button key={choice} class="button text primary">
                {choice}
              </button>
            ) : (
              <button
                key={choice}
                type="button"
                class={`button text ${choice === asked.danger ? "danger" : ""}`}
                onClick={() => answer(choice)}
              >
                {choice}
              </button>
            ),
          )}
        </footer>
      </form>
    </Dialogue>
  );
}

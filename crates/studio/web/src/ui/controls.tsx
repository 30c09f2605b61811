import type { LucideIcon } from "lucide-preact";
import { isEnabled, type Command } from "../commands/command";
import { keyCaps } from "../input/shortcut";

export const Keys = ({ shortcut }: { shortcut?: string }) => (
  <span class="keys" aria-hidden="true">
    {shortcut && keyCaps(shortcut).map((cap) => <kbd key={cap}>{cap}</kbd>)}
  </span>
);

interface ButtonProps {
  command: Command;
  /** An icon alone, or with its label, or with its label and its key. */
  look?: "icon" | "text" | "row";
  icon?: LucideIcon;
  class?: string;
}

export function CommandButton({
  command,
  look = "icon",
  icon: Icon = command.icon,
  class: extra = "",
}: ButtonProps) {
  const [name, shortcut] = [command.caption?.() ?? command.label, command.shortcuts?.[0]];
  return (
    <button
      class={`button ${look} ${extra}`}
      aria-label={name}
      aria-pressed={command.active?.()}
      title={shortcut ? `${name} (${keyCaps(shortcut).join(" ")})` : name}
      disabled={!isEnabled(command)}
      onClick={() => command.run()}
    >
      {Icon && <Icon size={17} />}
      {look !== "icon" && <span class="caption">{name}</span>}
      {look === "row" && <Keys shortcut={shortcut} />}
    </button>
  );
}

export const IconButton = ({
  icon,
  label,
  onClick,
}: {
  icon: LucideIcon;
  label: string;
  onClick(): unknown;
}) => <CommandButton class="small" command={{ label, icon, run: onClick }} />;

export function Segmented<T extends string>(props: {
  label: string;
  options: T[];
  names?: Record<T, string>;
  value: T;
  onChange(value: T): void;
}) {
  return (
    <div class="segmented" role="group" aria-label={props.label}>
      {props.options.map((option) => (
        <button
          key={option}
          class="button text"
          aria-pressed={option === props.value}
          onClick={() => props.onChange(option)}
        >
          {props.names?.[option] ?? option}
        </button>
      ))}
    </div>
  );
}

interface SliderProps {
  label: string;
  min: number;
  max: number;
  step: number;
  value: number;
  shown: string;
  onInput(value: number): unknown;
  onChange?(value: number): unknown;
}

export const Slider = ({ label, shown, onInput, onChange, ...range }: SliderProps) => (
  <label class="slider">
    <span>{label}</span>
    <input
      type="range"
      aria-label={label}
      {...range}
      onInput={(event) => onInput(event.currentTarget.valueAsNumber)}
      onChange={(event) => onChange?.(event.currentTarget.valueAsNumber)}
    />
    <output>{shown}</output>
  </label>
);

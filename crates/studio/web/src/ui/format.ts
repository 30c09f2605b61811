export const whole = (value: number) => value.toLocaleString("en-GB");

/** To about three figures. */
export const rounded = (value: number) =>
  value.toLocaleString("en-GB", { maximumFractionDigits: value >= 100 ? 0 : value >= 10 ? 1 : 2 });

export const metres = (value: number) =>
  value >= 1000 ? `${rounded(value / 1000)} km` : `${rounded(value)} m`;

/** Takes a decimal comma too. What could be a comma between thousands, as in 1,500, is ambiguous and gives NaN. */
export function readNumber(typed: string): number {
  const text = typed.trim().replace("−", "-");
  if (/^[1-9]\d{0,2},\d{3}$/.test(text) || !/^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text))
    return NaN;
  return Number(text.replace(",", "."));
}

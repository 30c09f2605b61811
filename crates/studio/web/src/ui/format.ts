const formatter = (maximumFractionDigits: number) =>
  new Intl.NumberFormat("en-GB", { maximumFractionDigits }).format;
const [tenths, hundredths] = [formatter(1), formatter(2)];

export const whole = formatter(0);

/** To about three figures. */
export const rounded = (value: number) => (value >= 100 ? whole : value >= 10 ? tenths : hundredths)(value);

export const metres = (value: number) =>
  value >= 1000 ? `${rounded(value / 1000)} km` : `${rounded(value)} m`;

/** Takes a decimal comma too. What could be a comma between thousands, as in 1,500, is ambiguous and gives NaN. */
export function readNumber(typed: string): number {
  const text = typed.trim().replace("−", "-");
  if (/^[1-9]\d{0,2},\d{3}$/.test(text) || !/^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text))
    return NaN;
  return Number(text.replace(",", "."));
}

import { rounded } from "./format";

export const LineKey = ({ colour, text }: { colour: string; text: string }) => (
  <div class="key">
    <i class="swatch line" style={{ background: colour }} />
    <span>{text}</span>
  </div>
);

export const RampKey = ({
  title,
  colours,
  max,
  unit,
}: {
  title: string;
  colours: string[];
  max: number;
  unit: string;
}) => (
  <div class="ramp">
    <h3>{title}</h3>
    <i style={{ background: `linear-gradient(to right, ${colours.join()})` }} />
    <span>0</span>
    <span>
      ≥ {rounded(max)} {unit}
    </span>
  </div>
);

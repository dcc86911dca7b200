// A small chart of what each option gives up: its lateness against whatever else sets the options apart most.

import type { Option } from "../center/types";
import { mean } from "../site/estimates";
import { number, percent } from "../texts/formats";
import { t } from "../texts/translate";
import { classes } from "../ui/marks";

const PLOT = { left: 52, right: 196, top: 16, bottom: 102 };
const MARGIN = 14;
const RADIUS = 9;

const compact = (value: number) => number(value, { notation: "compact" });
const MEASURES: { label: string; of(option: Option): number; text(value: number): string }[] = [
  { label: t("Lateness"), of: ({ scores }) => mean(scores.weighted_tardiness), text: compact },
  { label: t("Wages"), of: ({ scores }) => scores.labour_cost, text: compact },
  { label: t("People disturbed"), of: ({ disturbed }) => disturbed.length, text: compact },
  { label: t("Tasks reassigned"), of: ({ scores }) => scores.reassigned, text: compact },
  { label: t("Fragility"), of: ({ scores }) => 1 - scores.robustness, text: percent },
  { label: t("Uneven load, min"), of: ({ scores }) => scores.load_deviation, text: compact },
  { label: t("Levelling index"), of: ({ scores }) => scores.levelling_index ?? 0, text: compact },
];

/** Those in which the options differ come first. */
function axesOf(options: Option[]) {
  const axes = MEASURES.map((measure) => {
    const values = options.map(measure.of);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const differs = measure.text(least) !== measure.text(most);
    const share = (value: number) => (differs ? (value - least) / (most - least) : 0);
    return { ...measure, share, ends: differs ? [least, most] : [least] };
  });
  return axes.sort((a, b) => b.ends.length - a.ends.length);
}

export function TradeOff({
  options,
  picked,
  onPick,
}: {
  options: Option[];
  picked?: Option;
  onPick(option: string): void;
}) {
  const [up, across] = axesOf(options);
  if (!up || !across) return null;
  const x = (value: number) => PLOT.left + MARGIN + across.share(value) * (PLOT.right - PLOT.left - 2 * MARGIN);
  const y = (value: number) => PLOT.bottom - MARGIN - up.share(value) * (PLOT.bottom - MARGIN - PLOT.top);

  const taken: { x: number; y: number }[] = [];
  function point(option: Option, at: { x: number; y: number }) {
    while (taken.some((other) => Math.hypot(other.x - at.x, other.y - at.y) < 1.5 * RADIUS)) at.x += RADIUS / 2;
    taken.push(at);
    return (
      // biome-ignore lint/a11y/noStaticElementInteractions: the option's card picks it by keyboard.
      <g key={option.id} class={classes("point", option === picked && "picked")} onClick={() => onPick(option.id)}>
        <circle cx={at.x} cy={at.y} r={RADIUS} />
        <text {...at}>{option.id}</text>
      </g>
    );
  }
  return (
    <figure class="trade-off">
      <svg
        viewBox="0 0 220 138"
        role="img"
        aria-label={t("{up} against {across}, for each option", { up: up.label, across: across.label })}
      >
        <path d={`M${PLOT.left} ${PLOT.top - RADIUS}V${PLOT.bottom}H${PLOT.right + MARGIN}`} />
        {up.ends.map((value) => (
          <text class="end" x={PLOT.left - 6} y={y(value)}>
            {up.text(value)}
          </text>
        ))}
        {across.ends.map((value) => (
          <text x={x(value)} y={PLOT.bottom + 11}>
            {across.text(value)}
          </text>
        ))}
        <text transform={`translate(8 ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)`}>{up.label}</text>
        <text x={(PLOT.left + PLOT.right) / 2} y={PLOT.bottom + 27}>
          {across.label}
        </text>
        {options.map((option) => point(option, { x: x(across.of(option)), y: y(up.of(option)) }))}
      </svg>
      <figcaption>{t("Lower and further left is better")}</figcaption>
    </figure>
  );
}

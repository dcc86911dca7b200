// Line icons on a 16 × 16 grid. Each state has a shape of its own, so that none rests on colour alone.

const RING = "M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5z";
const PATHS = {
  breakdown: "M9 1.5 3 9h4.5l-.5 5.5L13 7H8.5z",
  late: `${RING}M8 4.75V8.5M8 11.1v.1`,
  "at-risk": "M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.1",
  unplanned: `${RING}M3.7 3.7l8.6 8.6`,
  held: `${RING}M6.25 5.5v5M9.75 5.5v5`,
  started: "M4.5 2.75v10.5L13 8z",
  paused: "M5.25 3v10M10.75 3v10",
  done: "m2.75 8.5 3.5 3.5 7-7.75",
  time: `${RING}M8 4.5V8l2.5 1.5`,
  pin: "M5.5 2h5M6.5 2v4L4 9.5h8L9.5 6V2M8 9.5V14.5",
  trainee: "M8 3 1.5 6.25 8 9.5l6.5-3.25zM4.25 8v3.25c2 2 5.5 2 7.5 0V8",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  close: "m3.5 3.5 9 9M12.5 3.5l-9 9",
  back: "M10 3 5 8l5 5",
  undo: "M5.5 2.5 2.5 5.5l3 3M2.5 5.5H10a3.75 3.75 0 0 1 0 7.5H6",
  link: "M6.5 3.5h-3v9h9v-3M9.5 2.5h4v4M13.5 2.5l-6 6",
  print: "M4.5 6V2h7v4M4.5 12h-2.5V6h12v6h-2.5M4.5 9.5h7V14h-7z",
  settings: "M2 4.5h12M2 11.5h12M5.5 2.5v4M10.5 9.5v4",
  upload: "M8 10.5v-8M4.75 5.5 8 2.25l3.25 3.25M2.5 10.5v3h11v-3",
  camera: "M1.75 4.75h3L6 3h4l1.25 1.75h3V13H1.75zM8 6.5a2.25 2.25 0 1 0 0 4.5a2.25 2.25 0 0 0 0-4.5z",
  bell: "M2.5 11.5h11L12 9V6a4 4 0 0 0-8 0v3zM6.5 14h3",
  offline: "M1.5 6a9.5 9.5 0 0 1 13 0M4.25 9a5.5 5.5 0 0 1 7.5 0M8 12.5v.1M2.5 2l11 12",
  choice: "M8 14V9L3.5 4.5M8 9l4.5-4.5M3 7.5V4h3.5M13 7.5V4H9.5",
};

export type Shape = keyof typeof PATHS;

export function Icon({ shape }: { shape: Shape }) {
  return (
    <svg class={`icon icon-${shape}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[shape]} />
    </svg>
  );
}

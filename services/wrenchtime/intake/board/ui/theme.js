// Light or dark: as the device has it, until the user says otherwise.

import { remembered } from "../center/session.js";
import { iconButton } from "./marks.js";

const chosen = remembered("theme");

export function applyTheme() {
  document.documentElement.style.colorScheme = chosen.read() ?? "";
}

function switchTheme() {
  const ofDevice = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const other = (chosen.read() ?? ofDevice) === "dark" ? "light" : "dark";
  chosen.write(other === ofDevice ? null : other);
  applyTheme();
}

export const themeButton = () => iconButton("theme", "Switch between light and dark", switchTheme);

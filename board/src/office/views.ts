// The views of the manager's page.

import { address } from "../center/address";
import { SetupView } from "../setup/setup";
import { TaskList } from "../tasks/task-list";
import { t } from "../texts/translate";
import { Assets } from "./assets";
import { DaySheetView } from "./day-sheet";
import { Skills } from "./skills";
import { Today } from "./today";
import { Workload } from "./workload";

const TIMELINE = { name: "timeline", label: t("Timeline"), View: Today };
const FOR_ALL = [
  TIMELINE,
  { name: "tasks", label: t("Tasks"), View: TaskList },
  { name: "workload", label: t("Workload"), View: Workload },
  { name: "skills", label: t("Skills"), View: Skills },
  { name: "assets", label: t("Assets"), View: Assets },
  { name: "sheet", label: t("Day sheet"), View: DaySheetView },
];

export const viewsFor = (mayManage: boolean) =>
  mayManage ? [...FOR_ALL, { name: "setup", label: t("Setup"), View: SetupView }] : FOR_ALL;

export const viewOnShow = (mayManage: boolean) =>
  viewsFor(mayManage).find(({ name }) => name === address.value.view) ?? TIMELINE;

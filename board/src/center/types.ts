// Short names for the types that are made from the center's OpenAPI description.

import type { components } from "../../generated/api";

type Schemas = components["schemas"];

/** The center also writes the fields that have a default, but for an empty `legs`, `call_outs` or `titles`. */
export type Complete<T> = T extends object ? { [Name in keyof T]-?: Complete<T[Name]> } : T;
type Declared<T> = { [Name in keyof T as string extends Name ? never : Name]: T[Name] };
export type Shown<Name extends keyof Schemas> = Complete<Schemas[Name]>;

/** A part of a site file or of an event, as it is sent. */
export type Given<Name extends string> = Schemas[`Given${Name}` & keyof Schemas];

export type Caller = Shown<"Caller">;
export type Assignment = Shown<"Assignment">;
export type Schedule = Shown<"ScheduleView">;
export type Proposal = Shown<"ProposalView">;
export type Option = Shown<"ProposedOption">;
export type Scores = Shown<"Scores">;
export type HistoryLine = Shown<"HistoryLine">;
export type TimeOff = Shown<"TimeOff">;
export type EventType = Given<"CloudEvent">["type"];

/** One value, or a rising list of up to four. */
export type Estimate = number | number[];

/** A task's own fields come with its view. The center writes durations as minutes and times as text. */
interface Written {
  duration: Estimate;
  due: string | string[] | null;
  release: string | string[] | null;
  pin: { technicians: string[]; start: string | null } | null;
  after: Link[];
  needs: Complete<Given<"Need">>[];
}
type View = Complete<Declared<Schemas["TaskView"]>>;
export type Link = string | { task: string; done?: number; same_crew?: boolean };
export type Task = View & Omit<Required<Given<"TaskFields">>, keyof Written | keyof View> & Written;
export type TaskDetail = Task & Complete<Declared<Schemas["TaskDetail"]>>;
export type Status = Task["status"];

/** What is known of any task on the timeline: also of one that is finished, or that only a what-if has. */
export type BriefTask = Pick<Task, "id"> & Partial<Task> & { imagined?: boolean };

export const asTask = (view: Shown<"TaskView">) => view as unknown as Task;

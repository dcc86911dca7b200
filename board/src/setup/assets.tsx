// The assets: their tree, when they can be worked on, and their contracts.

import { type Binding, fieldsOf, inPercent } from "../forms/binding";
import { DurationField, EstimateFields } from "../forms/durations";
import { Check, NumberField, TextField } from "../forms/fields";
import { Folded, SideBySide } from "../forms/form";
import { Periods, Windows, windowInWords } from "../forms/times";
import { AssetInput } from "../tasks/asset-input";
import { type TaskFields, WorkFields } from "../tasks/task-fields";
import { dotted, percent } from "../texts/formats";
import { t } from "../texts/translate";
import type { EntryOf, FieldsProps, Kind } from "./editors";
import { asTree } from "./tree";

type Asset = EntryOf<"assets">;

export const ASSETS: Kind<Asset> = {
  section: "assets",
  title: t("Assets"),
  about: t("A part of another asset has that one's location, access and stops."),
  add: t("Add an asset"),
  removal: t("Its tasks stay. To keep its record and end its routines, retire it instead."),
  blank: {},
  headings: [t("Asset"), t("Location"), t("Access"), t("Contract")],
  nameOf: ({ name }) => name,
  cells: ({ location, retired, access = [], stops = [], availability }) => [
    dotted(retired && t("Retired"), location),
    dotted(
      access.map(windowInWords).join("; "),
      stops.length && t("{count} stop|{count} stops", { count: stops.length }),
    ),
    availability != null && percent(availability, 1),
  ],
  arranged: asTree,
  Fields: AssetFields,
};

function AssetFields({ bind, setup, idField }: FieldsProps<Asset>) {
  const of = fieldsOf(bind);
  const others = (setup.assets ?? [])
    .filter(({ id }) => id !== bind.value.id)
    .map(({ id, name = null }) => ({ id, name }));
  const defaults: Binding<TaskFields> = { value: bind.value.defaults ?? {}, set: of("defaults").set };
  return (
    <>
      <SideBySide>
        <TextField label={t("Name")} bind={of("name")} />
        {idField}
      </SideBySide>
      <SideBySide>
        <AssetInput label={t("Part of")} bind={of("parent")} assets={others} />
        <TextField label={t("Location")} bind={of("location")} />
      </SideBySide>
      <SideBySide>
        <NumberField label={t("Weight")} hint={t("What each minute late costs.")} bind={of("weight")} placeholder="1" />
        <NumberField
          label={t("Cost of downtime")}
          hint={t("What each minute down costs.")}
          bind={of("downtime_cost")}
          placeholder="0"
        />
      </SideBySide>
      <Periods
        legend={t("Stops")}
        hint={t("When production hands it over.")}
        add={t("Add a stop")}
        bind={of("stops")}
      />
      <Folded summary={t("Access")}>
        <Windows legend={t("Free access")} hint={t("With none, at any time.")} bind={of("access")} />
        <EstimateFields legend={t("Wait for access at other times")} bind={of("wait")} />
        <Check label={t("There is access while a breakdown has it down")} bind={of("open_when_down")} />
      </Folded>
      <Folded summary={t("Contract")}>
        <NumberField
          label={t("Availability, in %")}
          hint={t("The share of its opening hours in a month for which it must be up.")}
          bind={inPercent(of("availability"))}
          max={100}
        />
        <Windows legend={t("Opening hours")} hint={t("With none, at any time.")} bind={of("opening")} />
        <Check label={t("Breakdowns are due when the allowed downtime runs out")} bind={of("due_from_allowance")} />
      </Folded>
      <Folded summary={t("Its usual breakdown")}>
        <WorkFields bind={defaults} />
        <DurationField label={t("Mean time between breakdowns")} hint={t("Such as 30 d.")} bind={of("mtbf")} />
      </Folded>
      <Check label={t("Retired")} bind={of("retired")} />
    </>
  );
}

// Leads a new site through its first steps: the team, the work, and who approves plans.

import { address, goTo, link } from "../center/address";
import { t } from "../texts/translate";
import { Card } from "../ui/marks";
import { EntryList } from "./editors";
import { type Step, Steps } from "./new-site";
import { PolicyCard } from "./policy";
import { WithSetup } from "./setup";
import { TEAM } from "./team";
import { Uploader } from "./upload";

function Onward({ back, next }: { back?: Step; next?: Step }) {
  return (
    <div class="actions onward">
      {back && (
        <a class="button" href={link({ part: back })}>
          {t("Back")}
        </a>
      )}
      {next && (
        <a class="button primary" href={link({ part: next })}>
          {t("Continue")}
        </a>
      )}
    </div>
  );
}

export function FirstSteps() {
  const step = (["work", "policy"] as const).find((each) => each === address.value.part) ?? "team";
  return (
    <Steps step={step}>
      <WithSetup>
        {step === "team" && (
          <>
            <Card
              title={t("Who is on the team?")}
              about={t(
                "Upload a roster with names, skills and shifts, or add people below. You see how it is read before anything is kept.",
              )}
            >
              <Uploader templates={["roster"]} />
            </Card>
            <EntryList kind={TEAM} />
            <Onward next="work" />
          </>
        )}
        {step === "work" && (
          <>
            <Card
              title={t("What is there to do?")}
              about={t(
                "Upload work orders, assets, routines or parts, from your CMMS or your own sheet. You can also add them by hand later.",
              )}
            >
              <Uploader templates={["orders", "assets", "routines", "parts"]} />
            </Card>
            <Onward back="team" next="policy" />
          </>
        )}
        {step === "policy" && (
          <>
            <PolicyCard action={t("Open the board")} onSaved={() => goTo({ view: null, part: null })} />
            <Onward back="work" />
          </>
        )}
      </WithSetup>
    </Steps>
  );
}

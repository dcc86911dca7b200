// What shows in place of the board: the sign-in form, or word of why there is nothing to show.

import { address } from "../center/address";
import { Refusal } from "../center/refusal";
import { signIn } from "../center/session";
import { useAnswer } from "../center/use-answer";
import { useDraft } from "../forms/binding";
import { TextField } from "../forms/fields";
import { Form } from "../forms/form";
import { t } from "../texts/translate";
import { Brand, type Parent } from "./marks";
import { Refused } from "./refusals";

export function Gate({ title, children }: Parent & { title: string }) {
  return (
    <main class="gate card">
      <Brand />
      <h1>{title}</h1>
      {children}
    </main>
  );
}

export function SignIn({ reason = address.value.error }: { reason?: string }) {
  const provider = useAnswer("/sign-in", {}).answer?.oidc;
  const token = useDraft<string | undefined>(undefined);
  return (
    <Gate title={t("Sign in")}>
      {reason && <Refused refusal={new Refusal(401, reason)} />}
      {provider && (
        <a class="button primary" href={provider.url}>
          {t("Sign in with {provider}", { provider: provider.label })}
        </a>
      )}
      <Form action={t("Sign in")} submit={() => signIn(token.value ?? null)}>
        <TextField
          label={t("Token")}
          hint={t("Open your personal link, or paste the token that your administrator gave you.")}
          bind={token}
          type="password"
          pattern="\s*[!-~]+\s*"
          required
        />
      </Form>
    </Gate>
  );
}

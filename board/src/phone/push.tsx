// Offers to send urgent news by Web Push, which reaches a phone whose page is closed.

import { useEffect, useState } from "preact/hooks";
import { Refusal } from "../center/refusal";
import { get, send } from "../center/requests";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { announce } from "../ui/toasts";
import { usePhone } from "./context";

const POSSIBLE = "serviceWorker" in navigator && "PushManager" in window && "Notification" in window;

async function subscribe(technician: string) {
  const [{ pushManager }, { key }] = await Promise.all([navigator.serviceWorker.ready, get("/push", {})]);
  const subscription = await pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: key }).catch(() => {
    throw new Refusal(400, t("This browser could not turn notifications on."));
  });
  const { endpoint, keys } = subscription.toJSON();
  await send("put", "/sites/{site}/technicians/{technician}/push", { technician }, { body: { endpoint, keys } });
}

export function PushOffer() {
  const { technician } = usePhone();
  const [state, setState] = useState<"unknown" | "on" | "off">("unknown");
  const turnOn = () => subscribe(technician).then(() => setState("on"));
  // Renewed at each visit, since a browser may change its subscription, and a phone its owner.
  useEffect(() => {
    if (POSSIBLE && Notification.permission === "granted") turnOn().catch(() => setState("off"));
    else setState("off");
  }, []);

  async function ask() {
    if ((await Notification.requestPermission()) !== "granted")
      throw new Refusal(403, t("Notifications are blocked in this browser's settings."));
    await turnOn();
  }
  if (state === "unknown") return null;
  if (state === "on") return <p class="empty">{t("Urgent news also reaches you while this page is closed.")}</p>;
  if (!POSSIBLE) return <p class="empty">{t("Keep this page open to hear of urgent news.")}</p>;
  return (
    <Button shape="bell" onClick={() => announce(ask())}>
      {t("Alert me while this page is closed")}
    </Button>
  );
}

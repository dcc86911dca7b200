// A task's photos: taking one, and showing those that it has.

import { useEffect, useState } from "preact/hooks";
import { Refusal } from "../center/refusal";
import { open, send } from "../center/requests";
import { useAnswer } from "../center/use-answer";
import type { Binding } from "../forms/binding";
import { t } from "../texts/translate";
import { IconButton } from "./controls";
import { Dialog, openDialog } from "./dialogs";
import { Icon } from "./icons";
import { Refused } from "./refusals";
import { useNow } from "./use-now";

const LONGEST_SIDE_PIXELS = 1280;
const QUALITY = 0.7;

/** Drawn afresh, it is small enough for a weak signal, and loses the place and device that the camera wrote in it. */
async function asSmallJpeg(file: File) {
  const picture = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE_PIXELS / Math.max(picture.width, picture.height));
  const [width, height] = [Math.ceil(picture.width * scale), Math.ceil(picture.height * scale)];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(picture, 0, 0, width, height);
  return canvas.toDataURL("image/jpeg", QUALITY);
}

/** `picture` is a data URL, so that it can be kept on a phone with no signal. The same `photo` is stored once. */
export function uploadPhoto(task: string, photo: string, picture: string) {
  const bytes = Uint8Array.from(atob(picture.slice(picture.indexOf(",") + 1)), (each) => each.charCodeAt(0));
  return send(
    "put",
    "/sites/{site}/photos/{photo}",
    { photo, task },
    { body: new Blob([bytes], { type: "image/jpeg" }) },
  );
}

export function PhotoField({ bind }: { bind: Binding<string | undefined> }) {
  const [refusal, setRefusal] = useState<Refusal>();
  function take(file?: File) {
    setRefusal(undefined);
    if (file)
      asSmallJpeg(file).then(bind.set, () => setRefusal(new Refusal(415, t("That file cannot be read as a picture."))));
  }
  if (bind.value) {
    return (
      <div class="photos">
        <img src={bind.value} alt={t("What you took")} />
        <IconButton shape="close" label={t("Remove the photo")} onClick={() => bind.set(undefined)} />
      </div>
    );
  }
  return (
    <>
      <label class="button file-choice">
        <Icon shape="camera" />
        {t("Add a photo")}
        <input type="file" accept="image/*" onChange={(event) => take(event.currentTarget.files?.[0])} />
      </label>
      <Refused refusal={refusal} />
    </>
  );
}

/** A photo follows its report, and nothing tells of its coming, so they are asked for every few seconds. */
export function Photos({ task }: { task: string }) {
  const photos = useAnswer("/sites/{site}/photos", { task }, useNow()).answer?.photos ?? [];
  return photos.length ? (
    <div class="photos">
      {photos.map(({ id }) => (
        <Photo key={id} photo={id} />
      ))}
    </div>
  ) : null;
}

/** Fetched, as an `img` could not carry the token. */
function Photo({ photo }: { photo: string }) {
  const [source, setSource] = useState<string>();
  useEffect(() => {
    const loading = open("get", "/sites/{site}/photos/{photo}", { photo }).then(async (reply) =>
      URL.createObjectURL(await reply.blob()),
    );
    loading.then(setSource, () => {});
    return () => void loading.then(URL.revokeObjectURL, () => {});
  }, [photo]);
  const enlarge = () =>
    openDialog(
      <Dialog title={t("Photo")} wide>
        <img class="enlarged" src={source} alt={t("Photo")} />
      </Dialog>,
    );
  return source ? (
    <button type="button" onClick={enlarge}>
      <img src={source} alt={t("Photo")} />
    </button>
  ) : null;
}

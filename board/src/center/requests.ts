// Calls to the center's public routes. Their paths, parameters and answers are typed by its OpenAPI description.

import type { paths } from "../../generated/api";
import { t } from "../texts/translate";
import { Refusal } from "./refusal";
import { noteTokenRefused, token } from "./session";
import { setClockBy } from "./time";
import type { Complete } from "./types";

const PATIENCE_MILLISECONDS = 45_000;

type Method = "get" | "put" | "post" | "delete";
export type Route<M extends Method> = {
  [P in keyof paths]: paths[P][M] extends object ? (P extends `/v1${infer Rest}` ? Rest : never) : never;
}[keyof paths];
type Operation<M extends Method, R extends string> = paths[`/v1${R}` & keyof paths][M];
type Json<Replies> = Replies[keyof Replies & (200 | 201 | 202)] extends { content: { "application/json": infer Body } }
  ? Body
  : unknown;
export type Answer<M extends Method, R extends string> =
  Operation<M, R> extends { responses: infer Replies } ? Complete<Json<Replies>> : never;
type Present<T> = [NonNullable<T>] extends [never] ? unknown : NonNullable<T>;
/** Those of the path and the query together. The site is the page's own, unless another is given. */
export type Parameters<M extends Method, R extends string> =
  Operation<M, R> extends { parameters: { path?: infer Path; query?: infer Query } }
    ? Omit<Present<Path>, "site"> & Present<Query> & { site?: string }
    : never;

interface Options {
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

let ownSite = "";

/** A page serves one site. */
export function serveSite(site: string) {
  ownSite = site;
}

function urlOf(route: string, parameters: object) {
  const { site = ownSite, ...rest } = parameters as Record<string, unknown>;
  const path = route.replace(/\{(\w+)\}/g, (_, name: string) =>
    encodeURIComponent(String(name === "site" ? site : rest[name])),
  );
  const query = Object.entries(rest)
    .filter(([name, value]) => value != null && !route.includes(`{${name}}`))
    .flatMap(([name, value]) => [value].flat().map((each) => [name, String(each)]));
  return `v1${path}${query.length ? `?${new URLSearchParams(query)}` : ""}`;
}

/** The reply itself, for what is not JSON or comes with headers that matter. Throws a `Refusal`. */
export async function open<M extends Method, R extends Route<M>>(
  method: M,
  route: R,
  parameters: Parameters<M, R>,
  options: Options = {},
) {
  const { body, signal = AbortSignal.timeout(PATIENCE_MILLISECONDS) } = options;
  const headers = new Headers(options.headers);
  const asIs = body === undefined || body instanceof Blob;
  if (token.read()) headers.set("Authorization", `Bearer ${token.read()}`);
  if (!asIs) headers.set("Content-Type", "application/json");
  const sentAt = Date.now();
  const reply = await fetch(urlOf(route, parameters), {
    method: method.toUpperCase(),
    body: asIs ? body : JSON.stringify(body),
    cache: "no-store",
    headers,
    signal,
  }).catch(unanswered);
  setClockBy(reply, sentAt);
  if (reply.ok) return reply;

  const problem = await reply.json().catch(() => ({}));
  if (reply.status === 401) noteTokenRefused();
  throw new Refusal(
    reply.status,
    problem.detail ?? t("The center answered with status {status}.", { status: reply.status }),
    problem,
  );
}

export async function send<M extends Method, R extends Route<M>>(
  method: M,
  route: R,
  parameters: Parameters<M, R>,
  options?: Options,
): Promise<Answer<M, R>> {
  const reply = await open(method, route, parameters, options);
  return reply.status === 204 ? (undefined as never) : reply.json().catch(unanswered);
}

export function get<R extends Route<"get">>(route: R, parameters: Parameters<"get", R>, options?: Options) {
  return send("get", route, parameters, options);
}

export function post<R extends Route<"post">>(route: R, parameters: Parameters<"post", R>, body: unknown = {}) {
  return send("post", route, parameters, { body });
}

/** Saves a reply as a file. A plain link could not carry the token. */
export async function download(reply: Promise<Response>, name: string) {
  const href = URL.createObjectURL(await (await reply).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

function unanswered(): never {
  throw new Refusal(0, t("The center cannot be reached."));
}

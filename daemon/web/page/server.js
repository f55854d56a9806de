// Calls to the server. A failure is thrown as an Error with the protocol's `code`.

import { byId } from "./dom.js";

async function send(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error("the server does not answer");
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw Object.assign(new Error(error?.message ?? `error ${response.status}`), { code: error?.code });
}

export const loadSettings = async () => (await send("api/settings")).json();

async function post(path, fields) {
  const headers = { "Content-Type": "application/json" };
  return (await send(path, { method: "POST", headers, body: JSON.stringify(fields) })).json();
}

/** Sends a request in the JSON Lines protocol to the model of `pair`, and returns the reply. */
export const ask = (pair, request) => post("api", { model: pair.model, ...request });

export const drafts = (pair, requests) => post("api/drafts", { model: pair.model, requests });

/** The positions of the forms whose targets do not have their sources' placeholders. */
export const brokenForms = async (forms, formats) => (await post("api/check", { forms, formats })).broken;

export const update = (pair, request) => ask(pair, { token: byId("token").value.trim(), ...request });

function upload(path, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  return send(path, { method: "POST", body });
}

export const listTexts = async (pair, file) =>
  (await upload("api/texts", { model: pair.model, file })).json();

/** A catalogue's entries, or null for a document. */
export const listEntries = async (pair, file) =>
  (await (await upload("api/entries", { model: pair.model, file })).json()).entries;

/**
 * Gives the `file`, and how many of its texts were `withheld` for their low confidence.
 * `choices` has the route's fields that say what the user prefers to the model's translations.
 */
export async function translateFile(pair, file, choices) {
  const fields = Object.entries(choices).map(([name, value]) => [name, JSON.stringify(value)]);
  const response = await upload("api/file", { model: pair.model, file, ...Object.fromEntries(fields) });
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const withheld = Number(response.headers.get("Withheld-Count"));
  return { file: new File([await response.blob()], name), withheld };
}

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

/** Sends a request in the JSON Lines protocol to the model of `pair`, and returns the reply. */
export async function ask(pair, request) {
  const body = JSON.stringify({ model: pair.model, ...request });
  const headers = { "Content-Type": "application/json" };
  return (await send("api", { method: "POST", headers, body })).json();
}

export const update = (pair, request) => ask(pair, { token: byId("token").value.trim(), ...request });

function upload(path, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  return send(path, { method: "POST", body });
}

export const listTexts = async (pair, file) =>
  (await upload("api/texts", { model: pair.model, file })).json();

/**
 * Gives the `file`, and how many of its texts were `withheld` for their low confidence.
 * `chosen` maps source texts to the translations that the user prefers to the model's.
 */
export async function translateFile(pair, file, chosen) {
  const fields = { model: pair.model, file, chosen: JSON.stringify(chosen) };
  const response = await upload("api/file", fields);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const withheld = Number(response.headers.get("Withheld-Count"));
  return { file: new File([await response.blob()], name), withheld };
}

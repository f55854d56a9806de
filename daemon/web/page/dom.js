// Helpers that build the page. Text only ever becomes text nodes, so it cannot act as markup.

export const byId = (id) => document.getElementById(id);

/** Makes an element with DOM `properties`, such as `className`. Falsy children are left out. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export function button(label, onclick, className = "") {
  return element("button", { type: "button", className, onclick }, label);
}

/** The properties that give an element the language and direction of its text. */
export const writtenIn = (language) => ({ lang: language.code, dir: language.direction });

export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const NOTICE_SECONDS = 10;

/** Shows a line at the foot of the window, until it fades or another takes its place. */
export function notify(message, action) {
  const text = element("span", {}, message);
  byId("notice").className = "";
  byId("notice").replaceChildren(text, action ?? "");
  setTimeout(() => text.isConnected && byId("notice").replaceChildren(), 1000 * NOTICE_SECONDS);
}

/** Wraps an event handler, so that an error that it throws is shown to the user. */
export const reporting = (action) => async (...values) => {
  try {
    await action(...values);
  } catch (error) {
    notify(error.message[0].toUpperCase() + error.message.slice(1));
    byId("notice").className = "failure";
    if (error.code === "forbidden") byId("token").focus();
  }
};

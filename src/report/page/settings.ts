// A field for every setting of the profile.
import { InputError } from "../../common/errors.js";
import {
  allowedBy,
  changedValues,
  type Profile,
  parseValue,
  SETTINGS,
  settingValue,
  withValues,
} from "../../profile/profile.js";
import { weakensSafety } from "../../profile/safety.js";
import type { Setting } from "../../profile/setting.js";
import { byId, element, select } from "./dom.js";
import { linkTo } from "./messages.js";

/** What most tuning comes down to. These come first, with a slider. */
const MAIN = ["filter.bandwidthHz", "filter.notchesHz", "rail.minHighA", "rail.maxLowA", "rail.maxLineA"];

interface Field {
  element: HTMLElement;
  show(profile: Profile): void;
}

/** Builds the form, and returns the function that shows a profile in it. */
export function createSettings(
  current: () => Profile,
  onChange: (profile: Profile) => void,
): (profile: Profile) => void {
  const fields = new Map([...SETTINGS].map(([key, setting]) => [key, createField(key, setting, current, onChange)]));
  const elementsOf = (keys: string[]): HTMLElement[] => keys.flatMap((key) => fields.get(key)?.element ?? []);
  const others = [...fields.keys()].filter((key) => !MAIN.includes(key));
  const sectionOf = (key: string): string => key.split(".")[0];
  byId("main-settings").append(...elementsOf(MAIN));
  for (const section of new Set(others.map(sectionOf))) {
    const keys = others.filter((key) => sectionOf(key) === section);
    byId("other-settings").append(element("details", {}, element("summary", {}, section), ...elementsOf(keys)));
  }
  return (profile) => {
    for (const field of fields.values()) field.show(profile);
    const count = Object.keys(changedValues(profile)).length;
    byId("changed").textContent = count === 0 ? "" : `(${count} changed)`;
    showUnsafe(
      [...SETTINGS].filter(([key, setting]) => weakensSafety(setting, settingValue(profile, key))).map(([key]) => key),
    );
  };
}

/** Above the chart, since the reader of a report may never open the settings. */
function showUnsafe(keys: string[]): void {
  const links = keys.flatMap((key, at) => [at === 0 ? "" : ", ", linkTo(key, key)]);
  const advice = [
    ". A code that these settings give may be false. Save the profile, and test it with ",
    element("code", {}, "atbeg verify --profile FILE"),
  ];
  byId("unsafe").replaceChildren(
    ...(keys.length > 0 ? [element("b", {}, "Less safe than the defaults: "), ...links, ...advice] : []),
  );
}

function createField(
  key: string,
  setting: Setting,
  current: () => Profile,
  onChange: (profile: Profile) => void,
): Field {
  const { range, words = [], unit, about, origin } = setting;
  const input = range ? element("input", { spellcheck: false, autocomplete: "off" }) : select(words);
  const problem = element("p", { className: "problem", role: "alert" });
  const caution = element("p", { className: "caution", role: "status" });
  const help = element(
    "small",
    { id: `${key}-help` },
    `${about} (${origin}). Default ${String(setting.default) || "none"}; takes ${allowedBy(setting)}.`,
  );
  const label = element("label", { htmlFor: key }, MAIN.includes(key) ? key : key.split(".")[1]);
  const field = element(
    "div",
    { className: "field", title: about },
    label,
    input,
    element("span", {}, unit),
    problem,
    caution,
    help,
  );
  input.id = key;
  input.setAttribute("aria-describedby", help.id);

  const apply = (text: string): void => {
    try {
      // With one number due, a comma can only be a decimal mark.
      const typed = Array.isArray(setting.default) ? text : text.replace(",", ".");
      onChange(withValues(current(), { [key]: parseValue(key, typed) }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem.textContent = error.message;
      problem.scrollIntoView({ block: "nearest" });
      input.ariaInvalid = "true";
    }
  };
  input.onchange = (): void => apply(input.value);

  const slider = element("input", { type: "range", step: "0.1", ariaLabel: `${key}, slider` });
  if (range && MAIN.includes(key) && typeof setting.default === "number") {
    Object.assign(slider, { min: range[0], max: range[1], oninput: () => apply(slider.value) });
    problem.before(slider);
  }
  return {
    element: field,
    show(profile) {
      const value = settingValue(profile, key);
      input.value = slider.value = Array.isArray(value) ? value.join(", ") : String(value);
      input.ariaInvalid = null;
      problem.textContent = "";
      caution.textContent = weakensSafety(setting, value)
        ? `This weakens safety; the default is ${`${setting.default} ${unit}`.trim()}.`
        : "";
      field.classList.toggle("changed", String(value) !== String(setting.default));
    },
  };
}

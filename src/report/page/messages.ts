// Problems and warnings, in which each flag of the command line has become a link to the page's control.
import { CONTROLS, type Flag, withControls } from "../controls.js";
import { byId, element } from "./dom.js";
import { reveal } from "./tabs.js";

export function controlId(flag: Flag): string {
  return flag === "test-tone" ? CONTROLS[flag] : `flag-${flag}`;
}

/** Leads to the control with that id. */
export function linkTo(id: string, label: string): HTMLElement {
  const onclick = (event: Event): void => {
    event.preventDefault();
    const control = byId(id);
    reveal(control);
    control.focus();
    if (control.dataset.open) control.click();
  };
  return element("a", { href: `#${id}`, onclick }, label);
}

export function messageNodes(message: string): (Node | string)[] {
  return withControls(message).map((piece) =>
    typeof piece === "string" ? piece : linkTo(controlId(piece.flag), `“${CONTROLS[piece.flag]}”`),
  );
}

/** The same with no links, for the inside of a button. */
export function messageText(message: string): string {
  return element("p", {}, ...messageNodes(message)).textContent ?? "";
}

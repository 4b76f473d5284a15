// Taking files in: by the buttons, or by a drop anywhere on the page.
import { InputError } from "../../common/errors.js";
import { printable } from "../../common/text.js";
import { sourceOf } from "../../recording/source.js";
import { isTrainLog } from "../../replay/log-file.js";
import type { Role } from "../pack.js";
import { byId, element } from "./dom.js";
import type { Files } from "./worker.js";

type AnyRole = Role | "profile";
export type Opened = Partial<Record<AnyRole, File[]>>;

const ROLES: Record<Role, string> = { recording: "Recording", right: "Right coil", train: "Train log" };
/** Of these a run has one. */
const SINGLE: Partial<Record<AnyRole, string>> = { train: "train log", profile: "profile" };

/** `onOpen` gets a promise, since the files must be read to learn what they are. */
export function listenForFiles(onOpen: (opened: Promise<Opened>) => void): void {
  for (const button of document.querySelectorAll<HTMLElement>("[data-open]")) {
    const role = button.dataset.open as AnyRole | "any";
    const picker = element("input", { type: "file", multiple: !(role in SINGLE) });
    picker.onchange = (): void => {
      const files = [...(picker.files ?? [])];
      if (files.length > 0) onOpen(role === "any" ? byRole(files) : Promise.resolve({ [role]: files }));
      picker.value = "";
    };
    button.onclick = (): void => picker.click();
  }
  const highlight = (isOn: boolean): boolean => document.body.classList.toggle("dropping", isOn);
  document.ondragover = (event): void => {
    event.preventDefault();
    highlight(true);
  };
  document.ondragleave = (): void => void highlight(false);
  document.ondrop = (event): void => {
    event.preventDefault();
    highlight(false);
    const { files = [], items = [] } = event.dataTransfer ?? {};
    if ([...items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      onOpen(Promise.reject(new InputError("that is a folder; drop the files in it")));
    } else if (files.length > 0) onOpen(byRole([...files]));
  };
}

async function byRole(files: File[]): Promise<Opened> {
  const opened: Opened = {};
  for (const file of files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    const role = await roleOf(file);
    const before = opened[role] ?? [];
    if (role in SINGLE && before.length > 0) {
      throw new InputError(
        `${printable(before[0].name)} and ${printable(file.name)} are both a ${SINGLE[role]}; drop one of them`,
      );
    }
    opened[role] = [...before, file];
  }
  return opened;
}

async function roleOf(file: File): Promise<AnyRole> {
  if (/\.(ya?ml|json)$/i.test(file.name)) return "profile";
  return (await isTrainLog(sourceOf(file, file.name))) ? "train" : "recording";
}

/** Lists the files in use. All but the recording can be put away again. */
export function showFiles(files: Files, onRemove: (role: Role) => void): void {
  const items = (Object.keys(ROLES) as Role[]).flatMap((role) => {
    const names = files[role]?.map(({ name }) => printable(name)).join(", ");
    const remove = element(
      "button",
      { ariaLabel: `Remove the ${ROLES[role].toLowerCase()}`, onclick: () => onRemove(role) },
      "Remove",
    );
    return names
      ? element("li", {}, element("b", {}, `${ROLES[role]}: `), `${names} `, role === "recording" ? "" : remove)
      : [];
  });
  byId("files").replaceChildren(...items);
}

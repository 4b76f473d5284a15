// Taking files in: by the buttons, or by a drop anywhere on the page.
import { printable } from "../../common/text.js";
import { sourceOf } from "../../recording/source.js";
import { isTrainLog } from "../../supervision/log-file.js";
import type { Role } from "../pack.js";
import { byId, element } from "./dom.js";
import type { Files } from "./worker.js";

export type Opened = Partial<Record<Role | "profile", File>>;

const ROLES: Record<Role, string> = { recording: "Recording", right: "Right coil", train: "Train log" };

export function listenForFiles(onOpen: (opened: Opened) => void): void {
  for (const role of [...Object.keys(ROLES), "profile"]) {
    const picker = element("input", { type: "file" });
    picker.onchange = (): void => {
      if (picker.files?.[0]) onOpen({ [role]: picker.files[0] });
      picker.value = "";
    };
    for (const button of document.querySelectorAll<HTMLElement>(`[data-open=${role}]`))
      button.onclick = (): void => picker.click();
  }
  const highlight = (isOn: boolean): boolean => document.body.classList.toggle("dropping", isOn);
  document.ondragover = (event): void => {
    event.preventDefault();
    highlight(true);
  };
  document.ondragleave = (): void => void highlight(false);
  document.ondrop = async (event): Promise<void> => {
    event.preventDefault();
    highlight(false);
    const opened: Opened = {};
    // In order of name, so that of two recordings "left" comes before "right", and "CH1" before "CH2".
    for (const file of [...(event.dataTransfer?.files ?? [])].sort((a, b) => a.name.localeCompare(b.name))) {
      const role = await roleOf(file);
      opened[role === "recording" && opened.recording ? "right" : role] ??= file;
    }
    if (Object.keys(opened).length > 0) onOpen(opened);
  };
}

async function roleOf(file: File): Promise<keyof Opened> {
  if (/\.(ya?ml|json)$/i.test(file.name)) return "profile";
  return (await isTrainLog(sourceOf(file, file.name))) ? "train" : "recording";
}

/** Lists the files in use. All but the recording can be put away again. */
export function showFiles(files: Files, onRemove: (role: Role) => void): void {
  const items = (Object.keys(ROLES) as Role[]).flatMap((role) => {
    const name = files[role]?.name;
    const remove = element(
      "button",
      { ariaLabel: `Remove the ${ROLES[role].toLowerCase()}`, onclick: () => onRemove(role) },
      "Remove",
    );
    return name === undefined
      ? []
      : element("li", {}, `${ROLES[role]}: ${printable(name)} `, role === "recording" ? "" : remove);
  });
  byId("files").replaceChildren(...items);
}

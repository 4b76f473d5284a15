// The page: what is open, and what follows when any of it changes.
import { InputError } from "../../common/errors.js";
import { printable, round } from "../../common/text.js";
import { VERSION } from "../../common/version.js";
import { formatProfile, parseProfile } from "../../profile/file.js";
import { DEFAULT_PROFILE, type Profile } from "../../profile/profile.js";
import { wideEncoding } from "../../recording/table/encoding.js";
import { scaleLine } from "../../replay/output/text.js";
import { type InputOptions, type Role, unpack } from "../pack.js";
import type { Run } from "../run.js";
import { byId, download, element } from "./dom.js";
import { createExplorer } from "./explorer.js";
import { listenForFiles, type Opened, showFiles } from "./files.js";
import { startJob } from "./jobs.js";
import { createOptions } from "./options.js";
import { createResponsePlot } from "./response.js";
import { createSettings } from "./settings.js";
import type { Answer, Files } from "./worker.js";

/** A slider gives many changes in a row; only the last is decoded. */
const SETTLE_MS = 120;

let profile: Profile = DEFAULT_PROFILE;
let options: InputOptions = {};
let files: Files = {};
let shown: Run | null = null;
/** Whether `shown` was made of `files` and `options` as they are now. */
let hasSameInput = true;
let timer = 0;

const explore = createExplorer();
const showResponse = createResponsePlot();
const showProfile = createSettings(() => profile, changeProfile);
const showOptions = createOptions((changed) => {
  options = changed;
  hasSameInput = false;
  update();
});

function changeProfile(changed: Profile): void {
  profile = changed;
  showProfile(profile);
  update();
}

function removeFile(role: Role): void {
  files = { ...files, [role]: undefined };
  hasSameInput = false;
  update();
}

function update(): void {
  showFiles(files, removeFile);
  document.body.ariaBusy = "true";
  clearTimeout(timer);
  timer = window.setTimeout(() => {
    timer = 0;
    const isReusable = hasSameInput && shown?.result.settings.scaleFrom !== "estimate";
    startJob({ files, options, profile, spectrogram: isReusable ? shown?.spectrogram : undefined }, onAnswer);
  }, SETTLE_MS);
}

function onAnswer(answer: Answer): void {
  if (timer !== 0) return;
  if (answer.type === "response") showResponse(answer.response);
  else if (answer.type === "progress") byId<HTMLProgressElement>("progress").value = answer.share;
  else {
    document.body.ariaBusy = "false";
    if (answer.type === "error") tell(answer.text, true);
    else if (answer.run) show(answer.run);
    else if (shown && !isAsShown(shown)) {
      tell(
        `this page does not hold the recording itself; drop ${printable(shown.result.input.file)} on it to decode with these settings`,
        true,
      );
    } else tell("", false);
  }
}

function isAsShown({ result }: Run): boolean {
  return hasSameInput && JSON.stringify(profile) === JSON.stringify(result.settings.profile);
}

/** `isStale` says that the chart does not show what was asked for. */
function tell(problem: string, isStale: boolean): void {
  byId("problem").textContent = problem && `atbeg: ${problem}`;
  document.body.classList.toggle("stale", isStale);
  if (/ --[a-z]/.test(problem)) byId<HTMLDetailsElement>("input").open = true;
}

function show(run: Run): void {
  const { input, sampleRateHz, durationS, settings } = run.result;
  const name = printable([input.file, input.rightFile].filter(Boolean).join(" and "));
  shown = run;
  hasSameInput = true;
  tell("", false);
  document.title = `${name} · atbeg`;
  document.body.classList.remove("empty");
  byId("name").textContent = name;
  byId("facts").textContent =
    `${round(durationS, 2)} s at ${round(sampleRateHz, 3)} Hz (${input.format}). ${scaleLine(settings)}.`;
  byId("warnings").replaceChildren(...run.result.warnings.map((text) => element("li", {}, text)));
  explore(run);
}

async function open({ profile: profileFile, ...opened }: Opened): Promise<void> {
  if (profileFile) {
    try {
      profile = await readProfile(profileFile);
    } catch (error) {
      return tell(`${printable(profileFile.name)}: ${(error as Error).message}`, false);
    }
  }
  // The scale, the channels and the log of one recording must not pass to another.
  const before = files.recording?.name ?? shown?.result.input.file;
  if (opened.recording && before !== undefined && opened.recording.name !== before) [files, options] = [{}, {}];
  if (Object.keys(opened).length > 0) hasSameInput = false;
  files = { ...files, ...opened };
  if (files.train && !files.recording) byId<HTMLDetailsElement>("input").open = true;
  showOptions(options);
  changeProfile(profile);
}

async function readProfile(file: File): Promise<Profile> {
  if (file.size > 1024 * 1024) throw new InputError("it is larger than the limit of 1 MiB");
  const bytes = new Uint8Array(await file.arrayBuffer());
  return parseProfile(new TextDecoder(wideEncoding(bytes, file.name) ?? "utf-8").decode(bytes));
}

async function begin(): Promise<void> {
  const report = await unpack(byId("report").textContent ?? "");
  ({ options, profile } = report);
  files = Object.fromEntries(
    Object.entries(report.files).map(([role, { name, bytes }]) => [role, new File([bytes], name)]),
  );
  if (report.run) show(report.run);
  else document.body.classList.add("empty");
  showOptions(options);
  showProfile(profile);
  showFiles(files, removeFile);
  // The run is at hand, so only the filter's response is asked for.
  startJob({ files: {}, options, profile }, onAnswer);
  listenForFiles(open);
}

byId("version").textContent = VERSION;
byId("save").onclick = (): void => download("profile.yaml", formatProfile(profile));
byId("reset").onclick = (): void => changeProfile(DEFAULT_PROFILE);
begin().catch(() => tell("this page is damaged or the browser is too old; write it again with atbeg report", false));

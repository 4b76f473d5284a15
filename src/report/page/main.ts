// The page: what is open, and what follows when any of it changes.
import { InputError, named } from "../../common/errors.js";
import { VERSION } from "../../common/version.js";
import { formatProfile, parseProfile } from "../../profile/file.js";
import { DEFAULT_PROFILE, type Profile } from "../../profile/profile.js";
import { wideEncoding } from "../../recording/table/encoding.js";
import type { Capture, InputOptions } from "../capture.js";
import { type Role, unpack } from "../pack.js";
import { byId, download } from "./dom.js";
import { Explorer } from "./explorer.js";
import { listenForFiles, type Opened, showFiles } from "./files.js";
import { nameOf, showHeading, showProblem } from "./heading.js";
import { startJob } from "./jobs.js";
import { createOptions } from "./options.js";
import { createResponsePlot } from "./response.js";
import { createSettings } from "./settings.js";
import { reveal } from "./tabs.js";
import type { Answer, Files } from "./worker.js";

/** A slider gives many changes in a row; only the last is decoded. */
const SETTLE_MS = 120;

let profile: Profile = DEFAULT_PROFILE;
let options: InputOptions = {};
let files: Files = {};
let shown: Capture | null = null;
/** Whether `shown` was made of `files` and `options` as they are now. */
let hasSameInput = true;
/** Whether another recording is on its way. The findings come to the front when it is there. */
let isNewRecording = true;
let timer = 0;

const explorer = new Explorer();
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
    startJob({ files, options, profile }, onAnswer);
  }, SETTLE_MS);
}

function onAnswer(answer: Answer): void {
  if (timer !== 0) return;
  if (answer.type === "response") showResponse(answer.response);
  else if (answer.type === "progress") byId<HTMLProgressElement>("progress").value = answer.share;
  else {
    document.body.ariaBusy = "false";
    if (answer.type === "error") showProblem(answer.text, true);
    else if (answer.capture) show(answer.capture);
    else if (shown && !isAsShown(shown)) {
      showProblem(
        `this page does not hold the recording itself; drop ${inputsOf(shown)} on it to decode it again`,
        true,
      );
    } else showProblem("", false);
  }
}

function inputsOf(capture: Capture): string {
  return nameOf(capture) + (capture.result.input.trainFile && !files.train ? " and the log" : "");
}

function isAsShown({ result }: Capture): boolean {
  return hasSameInput && JSON.stringify(profile) === JSON.stringify(result.settings.profile);
}

function show(capture: Capture): void {
  shown = capture;
  hasSameInput = true;
  document.body.classList.remove("empty");
  if (isNewRecording) reveal(byId("found"));
  isNewRecording = false;
  showProblem("", false);
  showHeading(capture);
  explorer.show(capture);
}

async function open(opening: Promise<Opened>): Promise<void> {
  const { profile: profileFiles, ...opened } = await opening;
  if (profileFiles) profile = await readProfile(profileFiles[0]);
  // The scale, the channels and the log of one recording must not pass to another.
  const before = files.recording?.[0].name ?? shown?.result.input.file;
  if (opened.recording && before !== undefined && !opened.recording.some(({ name }) => name === before))
    [files, options] = [{}, {}];
  if (opened.recording) isNewRecording = true;
  if (Object.keys(opened).length > 0) hasSameInput = false;
  files = { ...files, ...opened };
  if (files.train && !files.recording) reveal(byId("files"));
  showOptions(options);
  changeProfile(profile);
}

async function readProfile(file: File): Promise<Profile> {
  try {
    if (file.size > 1024 * 1024) throw new InputError("it is larger than the limit of 1 MiB");
    const bytes = new Uint8Array(await file.arrayBuffer());
    return parseProfile(new TextDecoder(wideEncoding(bytes, file.name) ?? "utf-8").decode(bytes));
  } catch (error) {
    throw named(error, `${file.name}, taken for a profile`);
  }
}

async function begin(): Promise<void> {
  const report = await unpack(byId("report").textContent ?? "");
  ({ options, profile } = report);
  for (const { role, name, bytes } of report.files) files[role] = [...(files[role] ?? []), new File([bytes], name)];
  if (report.capture) show(report.capture);
  else {
    document.body.classList.add("empty");
    reveal(byId("input"));
  }
  showOptions(options);
  showProfile(profile);
  showFiles(files, removeFile);
  // The decode is at hand, so only the filter's response is asked for.
  startJob({ files: {}, options, profile }, onAnswer);
  listenForFiles((opening) => open(opening).catch((error: Error) => showProblem(error.message, false)));
}

byId("version").textContent = VERSION;
byId("save").onclick = (): void => download("profile.yaml", formatProfile(profile));
byId("reset").onclick = (): void => changeProfile(DEFAULT_PROFILE);
begin().catch(() =>
  showProblem("this page is damaged or the browser is too old; write it again with atbeg report", false),
);

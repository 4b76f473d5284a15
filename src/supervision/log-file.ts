export { isTrainLog, readTrainLog } from "../replay/log-file.js";
export type { LoggedTrain } from "../replay/train-log.js";

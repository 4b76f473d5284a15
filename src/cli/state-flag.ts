import { Option } from "commander";
import { START_STATES } from "../supervision/start.js";

export function stateFlag(): Option {
  const about = "the unit's state at the start (default: judged from the first seconds)";
  return new Option("--state <state>", about).choices(START_STATES);
}

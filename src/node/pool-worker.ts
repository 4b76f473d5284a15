import { InputError } from "../common/errors.js";

/** An error loses its class between threads, so an InputError travels as its message. */
export type Reply = { result: unknown } | { refusal: string };

export default async function runTask({ module, task }: { module: string; task: unknown }): Promise<Reply> {
  try {
    return { result: await (await import(module)).default(task) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";

/**
 * Runs scripts one after another in one child process. Most of a small fit's time goes into loading and compiling the
 * code, and there that happens once. `run` gives the exit code and what was printed.
 */
export function warmProcess() {
  let child;
  let last = Promise.resolve();
  const send = (script, args, folder) =>
    new Promise((resolve, reject) => {
      if (!child?.connected) child = fork(fileURLToPath(new URL("serve.js", import.meta.url)), { execArgv: [] });
      child.removeAllListeners("exit").once("exit", () => reject(new Error(`${script} ${args.join(" ")} crashed.`)));
      child.removeAllListeners("message").once("message", resolve).send({ script, args, folder });
    });
  return {
    run(script, args = [], folder = process.cwd()) {
      const result = last.then(() => send(script, args, folder));
      last = result.catch(() => {});
      return result;
    },
    close: () => void child?.kill(),
  };
}

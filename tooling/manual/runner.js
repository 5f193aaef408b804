// A child process that runs the manual's commands and snippets, one for each message. Most of a tiny fit's time goes
// into loading and compiling the code, and here that happens once.
import { pathToFileURL } from "node:url";
import { main } from "../../apps/cli/dist/main.js";

// Each command adds a listener to these.
for (const stream of [process.stdout, process.stderr]) stream.setMaxListeners(0);

process.on("message", async ({ cwd, argv, snippet }) => {
  let stderr = "";
  process.stderr.write = (text) => Boolean((stderr += text));
  process.chdir(cwd);
  try {
    const code = argv ? await main(argv) : await import(pathToFileURL(snippet)).then(() => 0);
    process.send({ code, stderr });
  } catch (error) {
    process.send({ code: 1, stderr: stderr + error.stack });
  }
});

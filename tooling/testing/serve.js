// The child process of `warmProcess`.
import { pathToFileURL } from "node:url";

let count = 0;

process.on("message", async ({ script, args, folder }) => {
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    process[stream].removeAllListeners("error");
    process[stream].write = (text) => Boolean((printed[stream] += text));
  }
  process.chdir(folder);
  process.argv.splice(2, Infinity, ...args);
  process.exitCode = 0;
  // A module runs once for each address.
  await import(`${pathToFileURL(script)}?${count++}`);
  process.send({ code: process.exitCode, ...printed });
});
process.on("disconnect", () => process.exit(0));

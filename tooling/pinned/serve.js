// Runs one command after another in this process, which saves loading and warming up the program for each.
import { pathToFileURL } from "node:url";

const bin = pathToFileURL(process.argv[2]);
let count = 0;

process.on("message", async ({ folder, args }) => {
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    process[stream].removeAllListeners("error");
    process[stream].write = (text) => Boolean((printed[stream] += text));
  }
  process.chdir(folder);
  process.argv.splice(2, Infinity, ...args);
  // A module runs once for each address.
  await import(`${bin}?${count++}`);
  process.send({ code: process.exitCode, ...printed });
});

// Releases a built tree. Only --publish publishes: npm would swallow the flag of `npm run release --dry-run`.
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { run, temporaryFolder } from "./checks.js";
import { releaseObstacles } from "./obstacles.js";
import { publish } from "./publish.js";
import { publicPackages, ROOT, tarballName } from "./workspace.js";

const { values: flags } = parseArgs({
  options: { publish: { type: "boolean" }, "dry-run": { type: "boolean" }, out: { type: "string" } },
});
const obstacles = releaseObstacles(ROOT);

if (flags.publish && !flags["dry-run"]) {
  if (obstacles.length > 0) {
    console.error(["Nothing was published.", ...obstacles].join("\n"));
    process.exit(1);
  }
  publish(ROOT);
} else {
  const manifests = publicPackages().map(({ manifest }) => manifest);
  const out = flags.out ? resolve(flags.out) : temporaryFolder();
  const filters = manifests.map(({ name }) => `--filter=${name}`);
  await run("pnpm", [...filters, "pack", "--pack-destination", out], { cwd: ROOT });

  console.log("A dry run. With --publish, those of these that the registry lacks are published:");
  for (const manifest of manifests) {
    const { size } = statSync(join(out, tarballName(manifest)));
    console.log(`  ${manifest.name}@${manifest.version}`.padEnd(40), `${Math.ceil(size / 1000)} kB`.padStart(7));
  }
  if (obstacles.length > 0) console.log(["It would refuse for now:", ...obstacles].join("\n  "));
}
